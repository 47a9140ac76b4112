"""Beam-columns: displacements and forces below the critical load."""
