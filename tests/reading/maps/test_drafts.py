import tomllib

import pytest
from draws import DATA
from outlines import outline
from surveys import survey

import exactpc as pc

FILES = [
    path
    for folder in ("files", "layouts", "published", "unfamiliar")
    for path in sorted((DATA / folder).iterdir())
    if path.suffix not in (".json", ".toml", ".ahp", ".yaml", ".sdmod")
]


def drafted(path, folder, **options):
    (folder / "draft.toml").write_text(pc.draft_map(path, **options), encoding="utf-8")
    return folder / "draft.toml"


def described(path):
    return [(M.name, M.kind, M.labels, M.to_list()) for M in pc.read_all(path)]


def has_tables(path):
    return bool({"grid", "rows", "list"} & set(tomllib.loads(path.read_text(encoding="utf-8"))))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_draft_of_every_test_file_reads_back_the_same(path, tmp_path):
    draft = drafted(path, tmp_path)
    try:
        expected = described(path)
    except pc.MatrixError:
        assert "# The columns" in draft.read_text(encoding="utf-8")
    else:
        assert described(draft) == expected
        assert has_tables(draft) or "9,7,5,3,1" in path.read_text()


@pytest.mark.parametrize(
    "text",
    [
        ",b,a\na,1/3,1\nb,1,3",
        "b,a,\n3,1,a\n1,1/3,b",
        ",2,4\n0.5,,3\n0.25,1/3,",
        "A,B,Less important,Value\nx,y,x,3\nx,z,z,2",
        "A,A wins by,B wins by,B\nx,3,,y\nx,,2,z",
        "Pair,Preferred,Strength\nx vs y wrt P,x,3\nx vs y wrt Q,y,2",
        "Fare\nx,y,3\nx,z,2\nSpeed\nx,y,5\nx,z,4",
        "Question,Ida,Ole\nx vs y,3,2\nx vs z,5,1/4\ny vs z,2,1",
        "Name,x vs y,x vs z\nIda,3 - Moderate,5\nOle,1/2,Strong (5)\nSum,4,10",
        'a,b,value\n"say ""x""\\",#y\x7f,3',
    ],
)
def test_the_draft_of_each_layout_has_tables(file, tmp_path, text):
    draft = drafted(file(text), tmp_path)
    assert has_tables(draft)
    assert described(draft) == described(file(text))


def test_the_draft_of_a_survey_is_the_same_decision(file, tmp_path):
    path = file(survey(3, criteria=2, below=2, alternatives=3))
    assert pc.read_decision(drafted(path, tmp_path)) == pc.read_decision(path)


def test_a_draft_keeps_the_options(file, tmp_path):
    path = file("Name,x vs y,x vs z\nIda,-3,5")
    assert outline(drafted(path, tmp_path, negative="left")) == "Ida: x,y,z = 3 1/5 ?"


@pytest.mark.parametrize(
    ("text", "doubt", "expected"),
    [
        ("a,b,value\nx,y,7\nx,z,13\ny,z,9", "points of a scale", "x,y,z = 7 13 9"),
        ("Name,x vs y,Q7\nIda,3,1\nOle,2,2", "'Q7'", "Ida: x,y = 3 | Ole: x,y = 2"),
        (",a,b,Reversed\na,1,3,no\nb,1/3,1,no", "'Reversed'", "a,b = 3"),
        ("Name,x vs y,Preferred,x vs z,Preferred\nIda,1/3,y,2,x", "direction of its own", "Ida: x,y,z = 1/3 2 ?"),
        ("a,b,value\nA,B,3\nB,A',2", "only by a mark", "A,B,A' = 3 ? 2"),
    ],
)
def test_a_file_refused_on_a_doubt_gets_a_draft_that_tells_it(file, tmp_path, text, doubt, expected):
    with pytest.raises(pc.MatrixError, match=doubt):
        pc.read_all(file(text))
    draft = drafted(file(text), tmp_path)
    assert doubt in draft.read_text().replace("\n# ", " ")
    assert outline(draft) == expected


def test_a_skeleton_has_the_columns_and_answers_and_guesses_nothing(run, tmp_path):
    text = run("show", DATA / "unfamiliar" / "side-and-strength.csv", "--map").stdout
    assert 'E "g.Pick_oak-to-elm": "firstitem", "seconditem"' in text
    assert set(tomllib.loads(text)) == {"exactpc-map", "file"}
    assert "layout was not recognised" in run("audit", "-", stdin=text, status=2).stderr


def test_the_draft_of_a_sample_works_from_a_pipe(run):
    assert run("audit", "-", stdin=run("show", "leader", "--map").stdout).stdout == run("audit", "leader").stdout
