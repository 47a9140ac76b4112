"""Primitives, zeros and extrema of a function of one variable."""
