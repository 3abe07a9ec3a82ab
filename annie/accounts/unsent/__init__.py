"""Forms that a sign-in interrupted. What was typed is kept, and put back for the person to send."""
