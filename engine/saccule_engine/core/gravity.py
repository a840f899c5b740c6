"""Standard gravity."""

G = 9.80665  # m/s^2
