"""The deformation of straight beams, and the redundants that it settles."""
