"""The displacements of a straight beam, from its differential equations."""
