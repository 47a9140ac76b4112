"""`rdm verify`: every line checked again, and the results held against other solvers, other methods and `[expected]`."""
