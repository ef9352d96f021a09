"""Running a claim on unknowns, one case at a time."""
