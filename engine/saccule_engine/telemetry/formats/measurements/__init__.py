"""MDF and MATLAB files, which their libraries read in a process of their own."""
