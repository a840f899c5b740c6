"""Specific force to spikes."""
