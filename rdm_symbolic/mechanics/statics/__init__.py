"""Equilibrium: reactions and internal forces."""
