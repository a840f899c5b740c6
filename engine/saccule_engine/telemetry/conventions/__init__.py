"""The form, units and axes of a motion. A name only suggests them; the samples decide."""
