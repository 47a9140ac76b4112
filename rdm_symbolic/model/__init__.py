"""A problem as frozen records, and the reader of problem files."""
