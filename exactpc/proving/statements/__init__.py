"""A claim as data: its terms, the tracing that finds them, and their values on a batch of matrices."""
