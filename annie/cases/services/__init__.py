"""Every change to a case. Each service checks the role and writes the audit entry."""
