"""The readers of the tables of a problem file, one module for each."""
