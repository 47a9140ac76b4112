"""The marks of a class, and its feedback."""
