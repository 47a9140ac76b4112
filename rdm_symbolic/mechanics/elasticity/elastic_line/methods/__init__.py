"""The methods for a straight beam, one module each."""
