"""`prove` and `find_counterexample`, with a count of cases or tries."""

from exactpc.proving import prove as proof
from exactpc.proving import search
from exactpc.running.progress_line import watched

prove = watched(proof.prove, __name__)
find_counterexample = watched(search.find_counterexample, __name__)
