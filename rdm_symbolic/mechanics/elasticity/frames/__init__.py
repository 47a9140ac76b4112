"""The chapter of frames, trusses and arcs: from each quantity to the method that finds it."""
