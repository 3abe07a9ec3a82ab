"""The home page, the year's report, backtests, the trail's pages and override rates."""
