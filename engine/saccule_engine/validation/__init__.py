"""Fit the model to human data, and compare it with other models."""
