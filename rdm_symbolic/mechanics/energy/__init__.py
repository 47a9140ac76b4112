"""The energy methods."""
