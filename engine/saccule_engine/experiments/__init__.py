"""The papers' experiments, run again. A prediction never imports them."""
