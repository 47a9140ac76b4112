"""Cross-sections: their properties and their stresses."""
