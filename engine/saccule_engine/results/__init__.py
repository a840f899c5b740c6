"""From the pipeline's state and ticks to what users get."""
