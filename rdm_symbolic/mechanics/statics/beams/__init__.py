"""A straight beam as a view of a frame: one loading at a time, span by span along x."""
