"""Hight and Kalluri's vestibular ganglion neuron."""
