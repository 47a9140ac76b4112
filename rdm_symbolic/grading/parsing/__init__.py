"""From what a student typed to terms."""
