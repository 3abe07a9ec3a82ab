"""Users, agencies and roles, and the scoping that keeps each agency's rows from the others."""
