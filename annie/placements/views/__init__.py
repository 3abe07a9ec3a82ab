"""The pages of rounds: the list, the board and its panels, the review and the history."""
