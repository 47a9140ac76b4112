"""Derivations as data: lines, steps, their re-check, and figures as scenes."""
