"""Critical loads, their modes and Euler's formula."""
