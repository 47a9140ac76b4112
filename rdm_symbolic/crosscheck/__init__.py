"""Floating-point solvers that read only the model. `rdm verify` holds the results against them."""
