"""The synthetic agencies that `annie demo` creates."""
