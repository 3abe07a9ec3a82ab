"""The steps of an import, and the jobs that read and save its file."""
