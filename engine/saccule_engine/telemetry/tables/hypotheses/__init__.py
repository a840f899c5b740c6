"""A column's name is a hypothesis. Here the data bear it out or not, by the tests in physics/.

columns.py settles what each set of columns is, before one is chosen. units.py settles the units and
signs that the chosen ones left open. Where two readings stay possible and differ much, both raise
an error that names the field for each.
"""
