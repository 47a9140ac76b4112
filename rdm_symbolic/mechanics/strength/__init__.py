"""Whether a section or a structure is strong enough, and the size that makes it so."""
