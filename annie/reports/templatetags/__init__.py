"""The template tag that ends one step of the work with the next."""
