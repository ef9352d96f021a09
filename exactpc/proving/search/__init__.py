"""Looking for a counterexample among many matrices."""
