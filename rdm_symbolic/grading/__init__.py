"""Students' answers: read, judged, diagnosed, and marked by the class."""
