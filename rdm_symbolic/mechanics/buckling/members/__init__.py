"""A plane structure as compressed segments, and the count of its critical loads."""
