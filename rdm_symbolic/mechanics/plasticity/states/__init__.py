"""Forces and displacements at a limit load, or after unloading."""
