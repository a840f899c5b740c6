"""The decoders of Reniers' thesis, which weigh a grid of vertical forces."""
