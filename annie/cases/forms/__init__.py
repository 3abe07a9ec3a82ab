"""The forms for a case, its members and the changes in its life."""
