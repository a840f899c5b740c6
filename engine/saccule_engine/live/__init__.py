"""Rides that arrive chunk by chunk."""
