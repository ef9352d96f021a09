"""Reading matrices. `pipeline` runs the stages, and `files` and `samples` are the ways in.

sources        bytes to sheets of cells
grids, lists   sheets to labelled raw judgments
judgments      raw judgments to one exact value for each pair
"""
