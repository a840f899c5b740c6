"""Spikes to beliefs about motion."""
