"""A case as plain data, its members' fields, and what follows from them. It needs no Django."""
