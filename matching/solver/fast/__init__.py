"""Annie's own method: a small relaxation, cuts, a dive, and HiGHS on what is left in doubt."""
