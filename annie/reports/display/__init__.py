"""The tables and charts that reports share, and the merging of groups too small to show."""
