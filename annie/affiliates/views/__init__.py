"""The pages that change affiliates, counted services and capacity requests."""
