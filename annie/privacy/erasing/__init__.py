"""The steps of an erasure, with a module for each place that can hold personal detail."""
