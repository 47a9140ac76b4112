"""An answer as a plain tree, with its value and its dimension."""
