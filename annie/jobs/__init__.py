"""Background jobs: queueing, running and recovering them, and telling which workers are alive."""
