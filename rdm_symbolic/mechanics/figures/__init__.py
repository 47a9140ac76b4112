"""Structures, free bodies and diagrams, as scenes."""
