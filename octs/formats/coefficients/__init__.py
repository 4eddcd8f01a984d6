"""Other codes' hydrodynamic coefficients: a reader for each, and writers for two."""
