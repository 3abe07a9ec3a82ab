"""Pages that list scorers, report on one, and explain a case's score."""
