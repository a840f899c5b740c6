"""Tables that are written as text: CSV and its kin, and JSON."""
