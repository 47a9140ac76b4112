"""The methods for any structure, one module each."""
