"""From the matrices of a file to a whole decision."""
