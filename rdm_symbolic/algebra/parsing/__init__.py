"""Typed mathematics, read as expressions. Nothing is ever run."""
