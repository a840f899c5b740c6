"""The standard models, reported beside ours. They see the stimulus, and never enter our MSI."""
