"""Reports of groups and hierarchies, and of overturning them."""
