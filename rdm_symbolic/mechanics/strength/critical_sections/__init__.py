"""The worst section of a structure."""
