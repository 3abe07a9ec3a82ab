"""The pages of the import wizard, and downloads of templates and exports."""
