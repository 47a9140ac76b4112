"""The shape of a cross-section, as the elementary figures that it is made of."""
