"""Reading and writing tables, the layouts of Annie's files, and problem folders. No Django."""
