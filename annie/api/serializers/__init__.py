"""Serializers that several resources share, or that are too long to stand beside one."""
