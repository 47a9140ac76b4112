"""The derivations of the course itself, which an outline names."""
