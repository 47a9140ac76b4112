"""A section as tiles and strips, its drawing, and the calculation sheet that is written about it."""
