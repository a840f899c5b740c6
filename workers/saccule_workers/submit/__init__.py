"""What the API calls, to hand work in and to read its results."""
