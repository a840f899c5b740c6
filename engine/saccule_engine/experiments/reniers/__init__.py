"""Experiments from Reniers' thesis."""
