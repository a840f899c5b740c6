"""Files and arrays to Motion: SI units, body axes and a clean clock. The steps, in order:

source.py     A Source is what the user sent, with what they declared (declared.py).
files.py      Bytes to tables (formats/), and tables to a Recording of Channels (tables/).
track.py      A Track has the channels on one repaired clock (clock.py).
conventions/  Its form, units and axes.
convert/      The track to Motion, with its faults repaired (convert/health/).
crosscheck/   Each axis from its best source, checked against the others.
ride.py       A Ride is the Motion, with the account of how it was read (report.py).
"""
