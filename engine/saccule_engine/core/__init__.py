"""What every stage builds on: arrays, kernels, clocks, errors and state. It imports no stage."""
