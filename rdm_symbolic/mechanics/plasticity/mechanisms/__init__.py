"""Hinges, the mechanisms that they make, and the order in which they form."""
