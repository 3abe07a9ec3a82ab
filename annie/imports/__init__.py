"""The import wizard, the kinds of file that it takes, and exports of tables."""
