"""Exact mathematics, with no mechanics in it."""
