"""The equilibrium of any structure: a Frame, Released to be determinate, in the State that some loads give it."""
