"""The API's operations, with a module for each subject. Their docstrings are published."""
