"""The deformation of any structure, by virtual work and strain energy."""
