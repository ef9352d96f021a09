"""`promote` and `repair`, with a count of cases in a long search."""

from exactpc.manipulation import promotion
from exactpc.manipulation import repair as repairing
from exactpc.running.progress_line import watched

promote = watched(promotion.promote, __name__)
repair = watched(repairing.repair, __name__)
