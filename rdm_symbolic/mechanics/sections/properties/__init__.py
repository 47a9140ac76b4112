"""Area, centroid, second moments, principal axes and section moduli."""
