"""A survey of a whole hierarchy, of the size that real ones have."""

import csv
import io
import math
import random
from itertools import combinations


def outline(criteria=7, below=5, alternatives=9):
    """What each matrix compares, by the criterion that it stands under."""
    top = [f"Crit{chr(65 + k)}" for k in range(criteria)]
    places = {"Goal": top} | {name: [f"{name}sub{chr(97 + k)}" for k in range(below)] for name in top}
    options = [f"Opt{chr(80 + k)}" for k in range(alternatives)]
    return places | {leaf: options for name in top for leaf in places[name]}


def survey(respondents, seed=0, **sizes):
    """CSV with a row for each respondent, who answers on Saaty's scale with noise around common weights."""
    rng, heading, truths = random.Random(seed), ["Respondent"], []
    for place, labels in outline(**sizes).items():
        weights = {label: rng.gauss(0, 0.6) for label in labels}
        for first, second in combinations(labels, 2):
            heading.append(f"{first} vs {second} wrt {place}")
            truths.append(weights[first] - weights[second])
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(heading)
    for k in range(respondents):
        answers = [truth + rng.gauss(0, 0.5) for truth in truths]
        sizes = [min(9, round(math.exp(abs(answer)))) for answer in answers]
        writer.writerow(
            [f"R{k + 1}", *(s if a > 0 or s == 1 else f"1/{s}" for a, s in zip(answers, sizes, strict=True))]
        )
    return text.getvalue()
