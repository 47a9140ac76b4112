"""The chapter of straight beams: from each quantity to the method that finds it."""
