"""Experiments from Paulin, Pullar and Hoffman 2024."""
