"""Building the export of one case, and the archive of a whole agency."""
