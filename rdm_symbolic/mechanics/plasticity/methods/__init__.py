"""The methods for limit loads, one module each."""
