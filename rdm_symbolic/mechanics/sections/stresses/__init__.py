"""The stresses that internal forces set up in a section."""
