import csv
import io

import pytest
from draws import DATA
from files import workbook
from outlines import outline

import exactpc as pc

SAMPLE = DATA / "maps" / "commute-1.toml"
LIST = '[[list]]\nfrom = 2\ncolumns = { first = "A", second = "B", value = "C" }'
ROWS = '[[rows]]\nfrom = 2\ncolumns = { member = "A", triangle = "B:D" }'
GAMES = '[[games]]\ncolumns = { first = "A", second = "B" }'
SURVEY = "who,p,q,r\nIda,2,4,3\nOle,5,0,1"


@pytest.fixture
def mapped(tmp_path):
    def write(data, keys):
        (tmp_path / "data.csv").write_text(data)
        (tmp_path / "map.toml").write_text(f'exactpc-map = 1\nfile = "data.csv"\n{keys}')
        return tmp_path / "map.toml"

    return write


def test_a_map_of_version_1():
    assert outline(SAMPLE).split(" | ") == [
        "Fare,Speed = 3",
        "Ida: Fare: Bus,Tram,Bike = 5 1 1/3",
        "Ole: Fare: Bus,Tram,Bike = 3 ? 1",
        "Ida: Speed: Bus,Tram,Bike = 2 1/4 ?",
        "Ole: Speed: Bus,Tram,Bike = 1 ? 5/2",
    ]
    assert pc.read(SAMPLE, pick="Ole: Speed")["Bike", "Tram"] * 5 == 2
    assert pc.show(SAMPLE).matrices[1].cells == "B6:D6"
    assert pc.read_decision(SAMPLE).labels == ("Bus", "Tram", "Bike")


@pytest.mark.parametrize(
    ("data", "keys", "expected"),
    [
        ("1,0,4\n0,1,2\n0,0,1", 'missing = [0]\n[[grid]]\ncells = "A1:C3"', "e1,e2,e3 = ? 4 2"),
        ("5,7\n3,5", 'answers = { 3 = "1/5", 5 = 1, 7 = 5 }\n[[grid]]\ncells = "A1:B2"', "e1,e2 = 5"),
        ("1,7\n,1", 'answers = { 1 = "1/9", 7 = 5 }\n[[grid]]\ncells = "a1:b2"', "e1,e2 = 5"),
        ("1,3\n,1", '[[grid]]\ncells = "B2:A1"', "e1,e2 = 3"),
        ("1/3,1\n\n1,3", '[[grid]]\ncells = "A3:B3, A1:B1"\nname = "X"', "X: e1,e2 = 3"),
        ("h\nIda,2.0,SAME,", f"{ROWS}\nanswers = {{ 2 = 7, same = 1 }}", "Ida: e1,e2,e3 = 7 1 ?"),
        (SURVEY + "\nSum,7,4,4", f"missing = [0]\n{ROWS}\nskip = [3, 4]", "Ida: e1,e2,e3 = 2 4 3"),
        ("h\nIda,2,4,3\nOle,-9,-9,-9", f"missing = [-9]\n{ROWS}", "Ida: e1,e2,e3 = 2 4 3"),
        ("h\nIda,-2,4,1", f'negative = "left"\n{ROWS}', "Ida: e1,e2,e3 = 2 1/4 1"),
        ("h\nIda,-2,4,1", f'kind = "additive"\n{ROWS}', "Ida: e1,e2,e3 = -2 4 1"),
        ("h\nx,y,3\n,z,2", f'{LIST}\nreversed = true\nlabels = ["z", "y", "x"]', "z,y,x = ? 2 3"),
        ("x,y,3,y", '[[list]]\ncolumns = { first = "A", second = "B", value = "C", side = "D" }', "x,y = 1/3"),
        ("x:y:3", f'separator = ":"\n{LIST.replace("2", "1")}', "x,y = 3"),
        ("x,y\nx,y\ny,x\nx,z\nz,x", GAMES, "x,y,z = 2 1 ?"),
        ("x,y\nx,y", f"{GAMES}\nadd = 0.5", "x,y = 5"),
        ("x,y,6\ny,x,4\nx,z,0\ny,z,1\nz,y,1", GAMES.replace(" }", ', count = "C" }'), "x,y,z = 3/2 ? 1"),
        ("x,y,x\nx,y,d\ny,x,x\ny,x,y", 'sides = { d = "equal" }\n' + GAMES.replace(" }", ', side = "C" }'), "x,y = 2"),
        (",a,b\na,1,3\nb,,1", "", "a,b = 3"),
        ("h;p;q;r\nIda;99,90;2;1,5", f"missing = [99.9]\n{ROWS}", "Ida: e1,e2,e3 = ? 2 3/2"),
        ("h\nIda,6:2,3:1,1:1", f'{ROWS}\nanswers = {{ "6:2" = 7, "3:1" = 5, "1:1" = 1 }}', "Ida: e1,e2,e3 = 7 5 1"),
        (
            "0,1,2\n,0,0\n,,0",
            'answers = { 0 = 1, 1 = 3, 2 = 5 }\n[[grid]]\ncells = "A1:C3"\nname = "X"',
            "X: e1,e2,e3 = 3 5 1",
        ),
        ("1,3,0\n03-Jan,1,2\n0,,1", 'missing = [0]\n[[grid]]\ncells = "A1:C3"', "e1,e2,e3 = 3 ? 2"),
        ("x,y,few\ny,x,4", "answers = { few = 2 }\n" + GAMES.replace(" }", ', count = "C" }'), "x,y = 1/2"),
        ("h\n,,,Ida\nx,y,2\n,,,Ole\nx,z,3", LIST.replace(" }", ', member = "D" }'), "Ida: x,y = 2 | Ole: x,z = 3"),
    ],
)
def test_what_a_map_can_say(mapped, data, keys, expected):
    assert outline(mapped(data, keys)) == expected


@pytest.mark.parametrize(
    ("data", "keys", "message"),
    [
        (SURVEY, "[[rows]\n", "not valid TOML.*line 3"),
        (SURVEY, f"# seperator = 1\nseperator = 1\n{ROWS}", "line 4 .*'seperator' is no key"),
        (SURVEY, f"{ROWS}\n{ROWS}\nform = 2", "line 9 .*'form' is no key"),
        (SURVEY, "[rows]\nfrom = 2", r"line 3 .*under \[\[rows\]\]"),
        (SURVEY, f'kind = "ratio"\n{ROWS}', "line 3 .*'kind' must be one of"),
        (SURVEY, ROWS.replace("B:D", "B:C"), "line 5 .*2 columns"),
        (SURVEY, ROWS.replace("B:D", "C:E"), "line 5 .*only the columns A to D"),
        (SURVEY, ROWS.replace("B:D", "A:C"), "line 5 .*a column twice"),
        (SURVEY, ROWS.replace("2", "9"), "line 4 .*no row"),
        (SURVEY, f'{ROWS}\nlabels = ["a", "b"]', "line 6 .*2 labels for 3"),
        (SURVEY, f'{ROWS}\nsheet = "Costs"', "line 6 .*'Costs'"),
        (SURVEY, f"answers = {{ 2 = 1, 3 = 2 }}\n{ROWS}", "C2 has '4'"),
        (SURVEY, f'answers = {{ 2 = "?" }}\n{ROWS}', "line 3 .*'2' must stand for a number"),
        (SURVEY, f"answers = {{ 0.5 = 2 }}\n{ROWS}", "line 3 .*in quotes"),
        (SURVEY, f"answers = {{ 0 = 2 }}\nmissing = [0]\n{ROWS}", "line 4 .*second meaning"),
        (SURVEY, f'sides = {{ L = "left" }}\n{ROWS}', "line 3 .*'L' must be one of 'first'"),
        (SURVEY, "answers = { 2 = 1 }", "line 3 .*needs a table"),
        (SURVEY, ROWS, "'0' in cell C3"),
        (SURVEY, ROWS.replace("from = 2", ""), "line 3 .*looks like headings"),
        (SURVEY, ROWS.replace("B:D", "D:B"), "line 5 .*backwards"),
        (SURVEY, f'{ROWS}\nlabels = ["a", "b", "A"]', "line 6 .*only in case"),
        (SURVEY, f'sides = {{ L = "first" }}\n{ROWS}', "line 3 .*applies to no column"),
        (SURVEY, f'{ROWS}\nsides = {{ L = "first" }}', "line 6 .*applies to no column"),
        (SURVEY, f'answers = {{ x = "1,500" }}\n{ROWS}', "line 3 .*must stand for a number"),
        (SURVEY, '[[grid]]\ncells = "B2:C3"', "diagonal.*cell B2"),
        ("0,2\n,0", 'answers = { 2 = 5 }\n[[grid]]\ncells = "A1:B2"', "Give the kind"),
        ("x,y\ny,x\n,z", f"{GAMES}\nadd = 1", "two names in A3:B3"),
        ("x,y", f"{GAMES}\nadd = [1, 2]", "line 5 .*one value"),
        ("x,y", f'kind = "additive"\n{GAMES}', "line 3 .*give ratios"),
        ("x,y,3:1\ny,x,2:1", GAMES.replace(" }", ', count = "C" }'), "C1 has '3:1'"),
        (SURVEY, '[[rows]]\npairs = [\n{ first = "a", second = "b", value = "B" },\n{ first = "a" }]', "line 6 "),
        (SURVEY, '[[grid]]\ncells = "B2:D3"', "line 4 .*not 2x3"),
        (SURVEY, '[[grid]]\ncells = "G7:H8"', "line 4 .*only empty"),
        (SURVEY, '[[grid]]\ncells = "A1:ZZZ9999999"', "line 4 .*more than"),
        (SURVEY, "[[grid]]", "line 3 .*'cells' is missing"),
        ("h\nIda,-2,4,1\nOle,2,3,4", ROWS, "negative="),
        ("h\nx,,3", LIST, "two names in A2:B2"),
        ("h\nx,y,3", f'{LIST}\nlabels = ["x", "z"]', "A2:B2, 'y' is none of the labels"),
        ("x,y,,Equl", '[[list]]\ncolumns = { first = "A", second = "B", value = "C", side = "D" }', "D1 has 'Equl'"),
        ("x,y\nx,z\nz,x", GAMES, "line 1, have 1 and 0 wins.*add = 1"),
        ("winner,loser\nx,y\ny,x", f"{GAMES}\nadd = 1", "looks like headings"),
        ("x,y\nx,x", f"{GAMES}\nadd = 1", "line 2, 'x' plays itself"),
        ("x,y,-1", GAMES.replace(" }", ', count = "C" }'), "C1 has '-1'"),
        ("x,y", f"{GAMES}\nadd = -1", "line 5 .*number of wins"),
    ],
)
def test_an_error_names_its_line_or_cell(mapped, data, keys, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read_all(mapped(data, keys))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('exactpc-map = 2\nfile = "x"', "must be 1"),
        ('file = "x"\n[[grid]]', "'exactpc-map' is missing"),
        ('exactpc-map = 1\nfile = "gone.csv"', "line 2 .*gone.csv"),
        ('exactpc-map = 1\nfile = "m"', "is a map too"),
    ],
)
def test_what_is_no_map_of_a_file(file, text, message):
    with pytest.raises(pc.ExactPCError, match=message):
        pc.read(file(text))


def test_a_label_that_no_pair_names_gets_a_note(mapped):
    assert "Left out 'z'" in pc.read(mapped("h\nx,y,3", f'{LIST}\nlabels = ["x", "y", "z"]')).notes[0]


def test_a_diagonal_of_the_code_for_equal_is_not_additive(mapped):
    assert pc.read(mapped("0,1\n,0", 'answers = { 0 = 1, 1 = 3 }\n[[grid]]\ncells = "A1:B2"')).kind == "multiplicative"


def test_coded_answers_with_a_sign_leave_no_row_readable(mapped):
    with pytest.raises(pc.MatrixError, match="signed answers"):
        pc.read(mapped("h\nIda,x,y,y\nOle,y,y,y", f"answers = {{ x = -3, y = 3 }}\n{ROWS}"), pick="Ole")


def test_two_tables_on_the_same_cells_get_a_note(mapped):
    first, second = pc.read_all(mapped("1,3\n1/3,1", '[[grid]]\ncells = "A1:B2"\n' * 2))
    assert (first.notes, second.notes) == ((), ("Two tables of the map use cell A1.",))


def test_a_row_with_more_cells_than_headings_gets_a_note(mapped):
    assert "Line 3 has more cells" in pc.read(mapped("w,p,q,r\nOle,2,3,4\nIda,1,5,2,3", ROWS), pick="Ida").notes[0]


def test_a_criterion_does_not_pass_to_the_next_member(mapped):
    path = mapped("h\nF,S,3,Ida,\nx,y,2,Ida,F\nF,S,5,Ole,", LIST.replace(" }", ', member = "D", under = "E" }'))
    assert outline(path) == "Ida: F,S = 3 | Ida: F: x,y = 2 | Ole: F,S = 5"


def test_a_map_that_windows_saved(mapped):
    path = mapped("h\nx,y,3", LIST)
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert outline(path) == "x,y = 3"


def test_the_users_option_outranks_the_maps(mapped):
    assert pc.read(mapped("h\nx,y,3", f'kind = "multiplicative"\n{LIST}'), "additive").kind == "additive"


def test_a_map_of_a_workbook(tmp_path, file):
    workbook(tmp_path / "b.xlsx", [[], [None, "a", "b"], [None, 1, 4], [None, "=1/C3", 1]])
    keys = 'exactpc-map = 1\nfile = "b.xlsx"\nsheet = "sheet"\n[[grid]]\ncells = "B3:C4"\nlabels = "B2:C2"'
    assert outline(file(keys)) == "a,b = 4"


def test_commands_take_a_map_and_keep_off_its_files(run, mapped):
    path = mapped("h\nx,y,3\nx,z,2\ny,z,1", LIST)
    for command in (["show"], ["audit"], ["decide"], ["promote", "z"], ["equate", "x", "y"]):
        assert "x" in run(command[0], path, *command[1:]).stdout
    path = path.rename(path.with_suffix(".txt"))
    for output in ("map.txt", "data.csv"):
        assert "would lose the" in run("equate", path, "x", "y", "--output", output, status=2).stderr
    assert outline(path) == "x,y,z = 3 2 1"


def test_games_against_a_plain_count(mapped):
    games = [("abc"[k % 3], "abc"[(k + 1 + k // 3 % 2) % 3], k * k % 7 % 2) for k in range(40)]
    text = io.StringIO()
    csv.writer(text).writerows(games)
    keys = 'sides = { 0 = "first", 1 = "second" }\n' + GAMES.replace(" }", ', side = "C" }') + "\nadd = 1"
    M, won = pc.read(mapped(text.getvalue(), keys)), [(game[game[2]], game[1 - game[2]]) for game in games]
    for pair in ("ab", "ac", "bc"):
        assert M[tuple(pair)] * (won.count(tuple(pair[::-1])) + 1) == won.count(tuple(pair)) + 1
