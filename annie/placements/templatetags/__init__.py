"""The tag that puts a family's objections on its case's page."""
