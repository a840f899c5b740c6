"""Read a recording in every way that it allows, and take each axis from its best source.

witnesses.py     The other readings of the motion, and which axes each one gives.
comparison.py    Two readings side by side, in the band that sickens and in a slower one.
plausibility.py  Doubts that one reading raises alone.
best.py          Fills, replaces or doubts the reading that the names suggest.
"""
