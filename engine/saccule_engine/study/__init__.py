"""Check the model against riders' ratings, and fit a calibration to them."""
