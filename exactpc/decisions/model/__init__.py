"""A decision as a tree of matrices, and its totals."""
