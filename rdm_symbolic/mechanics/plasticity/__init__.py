"""Plastic hinges and limit loads."""
