"""The names of the quantities, one module for each chapter. Every module here is found by itself, and has:

`names(problem)`, the names that it gives a meaning in that problem, and
`read(name, arguments)`, the Quantity for one of them.
"""
