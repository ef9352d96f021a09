"""`piecewise` and `where`: answers by cases for a matrix with symbols.

answers           the public functions and their result
division          runs a function in each case that the prover's explorer finds
splitting         turns what the function asks into signs of irreducible factors
one_symbol        puts those signs to the solver as intervals
several_symbols   puts them as polynomials, and joins cases into few conditions
values            tells which answers are equal
replay            checks the finished answer against the function on numbers
"""
