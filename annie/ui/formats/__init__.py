"""Overrides of Django's locale formats, which FORMAT_MODULE_PATH points to."""
