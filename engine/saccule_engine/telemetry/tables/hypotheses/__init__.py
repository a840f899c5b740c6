"""A column's name is a hypothesis. Here the data bear it out or not.

columns.py settles what each set of columns is, before one is chosen. units.py and angles.py settle
what the chosen ones left open. Each test returns a Guess with its evidence. Where two readings stay
possible and differ much, they raise a doubt or a question.
"""
