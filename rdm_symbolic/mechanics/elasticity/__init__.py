"""Redundants and displacements, from the deformation of the members."""
