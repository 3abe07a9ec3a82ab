"""A family's objection to its place, and the agency's answer."""
