"""One answer against the right one."""
