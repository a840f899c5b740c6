"""What the samples themselves say they are. A name only suggests; these tests decide.

codes.py      A field that is full or empty holds a code, and no measurement.
gravity.py    Acceleration has gravity's size or no mean. That gives its unit, and what is in it.
gyroscope.py  A gyroscope explains how gravity turns. That gives its unit.
paths.py      A path is smooth, spreads least along up, and agrees with its speed and its heading.

tables/hypotheses/ puts a file's columns to these tests, and conventions.py its units and axes.
"""
