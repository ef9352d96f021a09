"""Guess where a file's matrices are, and whose. The result is a map of each, which `maps` reads."""
