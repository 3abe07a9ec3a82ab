"""What running an installation needs: backups, key checks, request limits and log redaction."""
