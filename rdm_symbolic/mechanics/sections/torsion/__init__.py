"""The theories of torsion, by the shape of the section."""
