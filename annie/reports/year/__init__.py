"""The report on one fiscal year: arrivals, use of capacity and employment."""
