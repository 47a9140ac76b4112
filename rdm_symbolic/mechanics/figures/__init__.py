"""The figures of a straight beam, as scenes."""
