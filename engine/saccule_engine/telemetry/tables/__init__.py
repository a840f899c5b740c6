"""Tables to a recording: which columns hold what, and what their cells mean."""
