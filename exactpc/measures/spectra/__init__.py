"""The principal eigenvalue and eigenvector: in floats, to any digits, and exactly."""
