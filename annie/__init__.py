"""The Annie platform. This file imports nothing, so file commands start without Django."""
