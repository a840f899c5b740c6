"""Files and arrays to Motion: SI units, body axes and a clean clock."""
