"""The load benchmark, in which many simulated officers work at once."""
