"""Cases and their members, their life from receipt to outcome, and the capacity that they use."""
