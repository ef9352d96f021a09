"""A claim at one size, on unknowns: as one formula, or one case at a time."""
