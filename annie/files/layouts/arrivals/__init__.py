"""The layout of a file of cases, which has one or more rows for each person."""
