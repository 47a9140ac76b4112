"""The methods for critical loads, one module each."""
