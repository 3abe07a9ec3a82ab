"""Serves the pages in docs/ as Annie's manual, and links each page of Annie to its part."""
