"""The template tag that lists the kinds of import."""
