"""The bound that requirements put on a symbol."""
