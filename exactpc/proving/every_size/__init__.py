"""Proofs in which n is an unknown. The search leaves a trail of small steps, which other programs can check."""
