"""The arithmetic of formulas in a user's symbols. It loads SymPy, so it is imported only when it is needed."""
