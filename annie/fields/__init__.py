"""The definitions of the fields that an agency adds to its members, cases and affiliates."""
