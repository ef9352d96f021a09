"""Answers by cases, for a matrix with symbols. `answers` is the way in.

division      runs a function in each case that the prover's explorer finds
comparisons   turns what the function asks into signs of irreducible factors
line, space   put those signs to the solver, for one symbol and for several
values        tells which answers are equal
regions       joins cases in several symbols into few conditions
"""
