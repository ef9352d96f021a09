"""Counting the matrices on which a claim holds."""
