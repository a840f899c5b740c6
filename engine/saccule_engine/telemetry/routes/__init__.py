"""A road's shape with no times, and the simulated driver who turns it into a ride."""
