"""Proofs in which n is an unknown. A claim that names k alternatives sees the other n - k only through sums."""
