"""The chapter of straight beams: which method finds what, and what the page opens with."""
