"""Groups and hierarchies: their totals, and what would overturn them."""
