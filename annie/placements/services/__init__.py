"""Every change to a round. Each checks the actor's role and writes to the trail."""
