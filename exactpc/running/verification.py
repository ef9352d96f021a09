"""`verify`, with a count of claims."""

from exactpc.claims import catalogue
from exactpc.running.progress_line import watched

verify = watched(catalogue.verify, __name__)
