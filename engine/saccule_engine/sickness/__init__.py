"""Beliefs about motion to sickness."""
