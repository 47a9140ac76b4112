"""The methods for the stresses in a lone section, one module each."""
