"""The pages of the kinematic and step-by-step methods."""
