"""The pages for cases, outcomes and the use of capacity."""
