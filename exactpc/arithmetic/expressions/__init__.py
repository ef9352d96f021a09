"""Exact signs of SymPy numbers: radicals, logarithms and roots of polynomials."""
