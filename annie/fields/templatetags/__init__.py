"""Template filters for the values of the agency's own fields."""
