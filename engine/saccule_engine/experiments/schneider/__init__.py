"""Experiments from Schneider's thesis."""
