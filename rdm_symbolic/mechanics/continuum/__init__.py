"""Continuum mechanics: strain, stress and elasticity at a point."""
