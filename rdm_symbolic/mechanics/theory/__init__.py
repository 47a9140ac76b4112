"""The theory of beams, from which every method takes its equations and its labels."""
