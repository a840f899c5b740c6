"""Numerical tests."""
