"""Where a structure can yield, and the forces that exceed no limit."""
