"""What supervisors and auditors read: the trail, placement records and override rates."""
