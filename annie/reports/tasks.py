from annie.reports.oversight import tasks as oversight  # noqa: F401
