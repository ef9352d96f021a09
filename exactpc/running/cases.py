"""`piecewise` and `where`, with a count of cases."""

from exactpc.proving.by_cases import answers
from exactpc.running.progress_line import watched

piecewise = watched(answers.piecewise, __name__)
where = watched(answers.where, __name__)
