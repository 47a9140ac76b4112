"""The mechanics: one folder per chapter of the course, one file per method."""
