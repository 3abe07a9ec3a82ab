"""A round's board as data: its state, the facts behind it, and the matching problem they make."""
