"""The lemmas that tell a solver what it does not know of exponentials, eigenvalues and squares."""
