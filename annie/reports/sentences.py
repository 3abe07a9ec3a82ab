from annie.reports.oversight import sentences as oversight  # noqa: F401
