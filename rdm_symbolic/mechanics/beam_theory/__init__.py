"""The theory of beams, from which every method takes its equations."""
