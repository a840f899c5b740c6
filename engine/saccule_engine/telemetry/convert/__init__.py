"""A Recording to Motion, piece by piece. health/ repairs its faults on the way."""
