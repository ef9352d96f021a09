"""Small files, and what the tests of reading expect of them."""

import json

import openpyxl
from draws import DATA, from_upper

import exactpc as pc

CASES = json.loads((DATA / "files" / "expected.json").read_text(encoding="utf-8"))
EXPECTED = pc.multiplicative(from_upper(3, [2, 4, 3], "multiplicative"))
DEFAULT, NAMES = ("e1", "e2", "e3"), ("a", "b", "c")
PLAIN = "1,2,4\n1/2,1,3\n1/4,1/3,1\n"
LABELLED = ",a,b,c\na,1,2,4\nb,1/2,1,3\nc,1/4,1/3,1\n"


def described(A):
    labels = None if A.labels[0] == "e1" else list(A.labels)
    return {
        "kind": A.kind,
        "labels": labels,
        "upper": [list(map(str, row[i + 1 :])) for i, row in enumerate(A.to_list()[:-1])],
    }


def workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path
