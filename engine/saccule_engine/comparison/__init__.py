"""Rank rides, and compare variants of them. It needs only their summaries."""
