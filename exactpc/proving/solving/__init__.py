"""The solver, and the lemmas that tell it about exponentials, squares and eigenpairs."""
