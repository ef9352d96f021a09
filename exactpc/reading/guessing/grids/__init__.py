"""Find judgments that are laid out as square grids."""
