"""Polynomials in the unknowns of a proof, and facts about them."""
