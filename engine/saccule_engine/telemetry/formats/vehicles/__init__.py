"""What vehicles, their simulators and their data sets write, with its columns named by role."""
