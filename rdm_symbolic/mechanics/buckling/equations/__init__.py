"""From equilibrium in the deformed position to the characteristic equation."""
