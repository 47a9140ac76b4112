"""One problem with other values for each student."""
