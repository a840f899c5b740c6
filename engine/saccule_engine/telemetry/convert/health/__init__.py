"""Faults of sensors and trackers. Each check is causal, so a stream may be cut anywhere."""
