"""The fewest judgments that bring lambda_max under a limit. docs/explanation/mathematics.md has the method.

`goal` states the problem and checks answers exactly. The rest searches in floats, and discards a part of the
search only through an inequality from `cuts`, which allows for its own rounding.
"""
