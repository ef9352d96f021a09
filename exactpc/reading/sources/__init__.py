"""Bytes to sheets of cells. Nothing here knows of matrices."""
