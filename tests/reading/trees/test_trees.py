import json

import openpyxl
import pytest
import sympy
from deciding import case, random_hierarchy
from draws import DATA, LABELS

import exactpc as pc


def pair(first, second, value):
    return pc.from_pairs({(first, second): value})


def block(title, first, second, value):
    return f"{title}\n,{first},{second}\n{first},1,{value}\n{second},1/{value},1\n\n"


TOP, FARE, SPEED = ("Fare", "Speed", 3), ("Bus", "Tram", 4), ("Bus", "Tram", 2)
COMMUTE = pc.Hierarchy(pair(*TOP), {"Fare": pair(*FARE), "Speed": pair(*SPEED)})


def panel(*values, labels=("Bus", "Tram"), **options):
    return pc.Group({name: pair(*labels, value) for name, value in zip(("Ida", "Ole"), values, strict=True)}, **options)


def together(**options):
    children = {"Fare": panel(4, 5, **options), "Speed": panel(2, 7, **options)}
    return pc.Hierarchy(panel(3, 6, labels=("Fare", "Speed"), **options), children)


@pytest.mark.parametrize("name", ["house", "leader"])
def test_the_samples_are_the_published_decisions(name):
    assert pc.sample(f"{name}-decision") == case(name)
    assert pc.sample(f"{name}-decision").criteria == pc.sample(name)
    assert all(isinstance(pc.sample(name), pc.Matrix) for name in pc.sample_names())


@pytest.mark.parametrize(
    "titles",
    [
        ("Criteria", "Fare", "Speed"),
        ("", "FARE", "speed"),
        ("Goal", "Criterion: Fare", "Goal > Speed"),
        ("A goal", "Modes by fare", "Speed (1-9)"),
    ],
)
def test_titled_matrices_in_any_order(titles, file):
    blocks = [block(title, *values) for title, values in zip(titles, (TOP, FARE, SPEED), strict=True)]
    assert pc.read_decision(file("".join(blocks))) == COMMUTE
    assert not titles[0] or pc.read_decision(file("".join(blocks[::-1]))) == COMMUTE


def test_a_guess_from_a_title_is_told_and_strict_refuses_it(file):
    path = file(block("Goal", *TOP) + block("Modes by fare", *FARE) + block("Speed", *SPEED))
    with pytest.warns(pc.ReadingWarning, match="Placed 'Modes by fare' under 'Fare'"):
        pc.read_decision(path)
    with pytest.raises(pc.MatrixError, match=r"'Modes by fare'.*no place"):
        pc.read_decision(path, strict=True)


@pytest.mark.parametrize("by_expert", [False, True])
def test_a_workbook_with_a_sheet_for_each_expert_or_criterion(by_expert, tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    values = {"Criteria": (3, 6), "Fare": (4, 5), "Speed": (2, 7)}
    for node, given in values.items():
        for who, value in zip(("Ida", "Ole"), given, strict=True):
            name, title = (who, node) if by_expert else (node, who)
            sheet = book[name] if name in book else book.create_sheet(name)
            a, b = TOP[:2] if node == "Criteria" else FARE[:2]
            for row in ([title], [None, a, b], [a, 1, value], [b, f"1/{value}", 1], []):
                sheet.append(row)
    book.save(tmp_path / "m.xlsx")
    assert pc.read_decision(tmp_path / "m.xlsx") == together()


LIST = """expert,criterion,a,b,value
Ida,Goal,Fare,Speed,3
Ida,Fare,Bus,Tram,4
Ida,Speed,Bus,Tram,2
Ole,Goal,Fare,Speed,6
Ole,Fare,Bus,Tram,5
Ole,Speed,Bus,Tram,7
"""
SURVEY = "Who,Fare vs Speed,Bus vs Tram wrt Fare,Bus vs Tram wrt Speed\nIda,3,4,2\nOle,6,5,7\nGeometric mean,4.24,4.47,3.74\n"
YAML = """Version: 2.0
Alternatives: &alternatives
  Bus:
  Tram:
Goal:
  decision-makers: [{Ida: 1/3}, {Ole: 2/3}]
  preferences:
    Ida: {pairwise: [[Fare, Speed, 3]]}
    Ole: {pairwise: [[Fare, Speed, 6]]}
  children:
    Fare:
      preferences:
        Ida: {pairwise: [[Bus, Tram, 4]]}
        Ole: {score: [{Tram: 10}, {Bus: 50}]}
      children: *alternatives
    Speed:
      preferences:
        Ida: {pairwise: [[Bus, Tram, 2]]}
        Ole: {priority: [{Bus: 0.875}, {Tram: 0.125}]}
      children: *alternatives
"""


@pytest.mark.parametrize(
    "content", [LIST, LIST.replace("Ida,Goal", "Ida,goal"), SURVEY], ids=["list", "case", "survey"]
)
def test_experts_and_criteria(content, file):
    assert pc.read_decision(file(content)) == together()
    options = {"shares": {"Ole": 2, "Ida": 1}, "aggregate": "priorities"}
    assert pc.read_decision(file(content), **options) == together(**options)


def test_a_plain_survey_or_one_matrix_is_a_group(file):
    assert pc.read_decision(file("Who,Bus vs Tram\nIda,4\nOle,5\n"), shares=[1, 2]) == panel(4, 5, shares=[1, 2])
    assert pc.read_decision(file("1,3\n1/3,1\n")).matrix == pc.from_upper([3])
    assert list(pc.read_decision(file(block("Bus", *FARE) + block("Tram", *SPEED))).members) == ["Bus", "Tram"]


def test_a_faulty_member_stops_the_reading_unless_it_may_be_left_out(file):
    path = file("Who,Bus vs Tram\nIda,4\nEva,0\nOle,5\n")
    with pytest.raises(pc.MatrixError, match="Eva"):
        pc.read_decision(path)
    with pytest.warns(pc.ReadingWarning, match="Eva"):
        assert pc.read_decision(path, on_error="warn") == panel(4, 5)


def test_models(file):
    assert pc.read_decision(file(YAML)) == together(shares=[1, 2])
    matrices = {
        "criteria": [[1, 3], ["1/3", 1]],
        "alternatives:Fare": [[1, 4], [0.25, 1]],
        "alternatives:Speed": [[1, 2], [0.5, 1]],
    }
    model = {
        "method": "eigenvalue",
        "criteria": ["Fare", "Speed"],
        "alternatives": ["Bus", "Tram"],
        "preferenceMatrices": matrices,
    }
    assert pc.read_decision(file(json.dumps(model))) == COMMUTE
    H = case("leader")
    matrices = {"criteria": H.criteria} | {f"alternatives:{label}": M for label, M in H.children.items()}
    model |= {"criteria": list(H.children), "alternatives": H.labels}
    model["preferenceMatrices"] = {key: M.to_numpy().tolist() for key, M in matrices.items()}
    assert pc.read_decision(file(json.dumps(model))) == case("leader", weighting="eigenvector")
    assert pc.read_decision(file(json.dumps(model)), weighting="geometric-mean") == H


def test_a_label_that_recurs_is_placed_by_its_path(file):
    content = block("Goal", *TOP) + block("Fare", "Peak", "Night", 2) + block("Speed", "Peak", "Night", 5)
    values = {"Fare / Peak": 2, "Fare / Night": 3, "Speed / Peak": 4, "Speed / Night": 6}
    H = pc.read_decision(file(content + "".join(block(title, "Bus", "Tram", x) for title, x in values.items())))
    assert {f"{a} / {b}": M[0, 1] for a, child in H.children.items() for b, M in child.children.items()} == values


def test_the_tree_can_be_stated(file):
    path = file(block("One", *FARE) + block("Two", *TOP) + block("Three", *SPEED))
    with pytest.raises(pc.MatrixError, match=r"'One'.*no place.*tree="):
        pc.read_decision(path)
    assert pc.read_decision(path, tree={"One": "Fare", 3: "speed", "Two": None}) == COMMUTE
    for tree, words in (({"Four": "Fare"}, "No matrix is called 'Four'"), ({"One": "Fear"}, "criterion 'Fear'")):
        with pytest.raises(pc.ArgumentError, match=words):
            pc.read_decision(path, tree=tree)


GOAL = block("Goal", *TOP) + block("Fare", *FARE)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GOAL, "no child for 'Speed'"),
        (GOAL + block("Speed", *SPEED) + block("Comfort", *SPEED), "'Comfort'.*no place"),
        (GOAL + block("Speed", *SPEED) + block("Old fare", *SPEED), "'Old fare'.*no place"),
        (GOAL + block("Speed", *SPEED) + block("Fare", *SPEED), "'Fare'.*not told apart"),
        (GOAL + block("Speed", "Bus", "Bike", 2), "'Speed'.*lacks 'Tram'"),
        (GOAL + block("Speed", "Speed", "Range", 2), "cycle: 'Speed'"),
        (GOAL + block("Speed", "P", "Q", 2) + block("P", "Speed", "R", 2), "cycle: 'Speed'"),
        (block("P", "Q", "R", 2) + block("Q", "P", "S", 2), "cycle: '[PQ]'"),
        (GOAL + block("Speed", *SPEED) + block("P", "Q", "R", 2) + block("Q", "P", "S", 2), "cycle: '[PQ]'"),
        (
            "Who,Bus vs Tram wrt Fare,Bus vs Tram wrt Speed\nIda,3,1/5\n",
            "no matrix compares the criteria 'Fare', 'Speed'",
        ),
        (YAML.replace("Ole: 2/3", "Ole: 0"), "share of 'Ole'"),
        (YAML.replace("        Ida: {pairwise: [[Bus, Tram, 2]]}\n", ""), "'Speed'.*no preference of 'Ida'"),
        (YAML.replace("{Tram: 10}, ", ""), "each child of 'Fare'"),
        (YAML.replace("{pairwise: [[Bus, Tram, 2]]}", "{scoreFunction: 'function(a) a$x'}"), "R function"),
        ('{"format": 201, "decision": {"weighting": "x"}}', "no decision"),
        ('{"format": 202, "decision": {}}', "Upgrade"),
    ],
)
def test_a_fault_names_its_node(content, words, file):
    with pytest.raises(pc.ExactPCError, match=words):
        pc.read_decision(file(content))


def saved_decision():
    group = pc.Group({"Ida": pair(*FARE), "Ole": pair("Tram", "Bus", "2^(1/2)")}, shares=[1, 2], aggregate="priorities")
    below = pc.Hierarchy({"Peak": 1}, {"Peak": {"Tram": 0.25, "Bus": "1/3"}})
    return pc.Hierarchy(pair(*TOP), {"Fare": group, "Speed": below}, synthesis="ideal")


X = sympy.Symbol("x", positive=True)


@pytest.mark.parametrize(
    "build",
    [
        saved_decision,
        lambda: random_hierarchy(1, LABELS[:4], gaps=True),
        lambda: case("leader", "float", weighting="eigenvector"),
        lambda: panel(4, 5, shares=[0.1 + 0.2, 1]),
        lambda: panel(4, 5).promote("Tram").decision,
        lambda: pc.Hierarchy(pair("a", "b", X), {"a": {"Bus": X, "Tram": 2}, "b": panel(X, 2)}),
    ],
)
def test_a_saved_decision_reads_back_equal(build, tmp_path):
    decision = build()
    pc.write(decision, tmp_path / "d.json")
    copy = pc.read_decision(tmp_path / "d.json")
    assert (copy, type(copy), copy.priorities()) == (decision, type(decision), decision.priorities())


def test_the_saved_format_keeps_opening(tmp_path):
    path = DATA / "saved" / "format-201-decision.json"
    assert pc.read_decision(path) == saved_decision()
    assert pc.read(path, pick="Ida") == pair(*FARE)
    with pytest.raises(pc.ArgumentError, match="JSON"):
        pc.write(COMMUTE, tmp_path / "d.csv")


def test_a_blank_criterion_is_the_top_wherever_it_stands(file):
    header, *rows = LIST.replace("Goal", "").splitlines()
    assert pc.read_decision(file("\n".join([header, *(rows[k] for k in (1, 2, 0, 4, 5, 3))]))) == together()
    top, below = ",Fare,Speed,3\n", "Fare,Bus,Tram,4\n,Bus,Car,2\nSpeed,Bus,Tram,2\n,Bus,Car,5\n"
    children = {
        name: pc.from_pairs({("Bus", "Tram"): x, ("Bus", "Car"): y}) for name, x, y in [("Fare", 4, 2), ("Speed", 2, 5)]
    }
    for rows in (top + below, below + top):
        assert pc.read_decision(file("criterion,a,b,value\n" + rows)) == pc.Hierarchy(pair(*TOP), children)


@pytest.mark.parametrize("name", ["Group average", "Aggregated matrix (geometric mean)", "Consolidated", "Group"])
def test_the_mean_of_the_members_is_no_member(name, file):
    path = file(block("Ida", "Bus", "Tram", 4) + block("Ole", "Bus", "Tram", 9) + block(name, "Bus", "Tram", 6))
    with pytest.warns(pc.ReadingWarning, match="sums up the members"):
        assert pc.read_decision(path, aggregate="priorities") == panel(4, 9, aggregate="priorities")


def test_a_member_is_followed_through_the_tree(file):
    assert pc.read_decision(file(LIST.replace("Ole,Speed", "OLE,Speed")), shares=[1, 2]) == together(shares=[1, 2])
    with pytest.warns(pc.ReadingWarning, match="Under 'Speed' there is no matrix of 'Ole'"):
        pc.read_decision(file(LIST.replace("Ole,Speed,Bus,Tram,7\n", "")))
    assert pc.read_decision(file(YAML.replace("{Ida: 1/3}, {Ole: 2/3}", "Ida, Ole"))) == together()


def test_names_that_hold_other_labels(file):
    def tree(who, first="Fare"):
        return (
            block(f"{who}: Goal", first, "Speed", 3) + block(f"{who}: {first}", *FARE) + block(f"{who}: Speed", *SPEED)
        )

    expected = pc.Hierarchy(pair("Speed/fare", "Speed", 3), {"Speed/fare": pair(*FARE), "Speed": pair(*SPEED)})
    assert pc.read_decision(file(tree("Ida", "Speed/fare"))) == expected
    with pytest.raises(pc.MatrixError, match="no matrix compares the criteria"):
        pc.read_decision(file(block("With respect to fare", *FARE) + block("With respect to speed", *SPEED)))


def test_sheets_that_are_named_after_labels(tmp_path):
    def read(sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, text in sheets.items():
            sheet = book.create_sheet(name)
            for line in text.splitlines():
                sheet.append(line.split(","))
        book.save(tmp_path / "m.xlsx")
        return pc.read_decision(tmp_path / "m.xlsx")

    H = read(dict.fromkeys(("Bus", "Tram"), GOAL + block("Speed", *SPEED)))
    assert (list(H.criteria.members), H.priorities()) == (["Bus", "Tram"], COMMUTE.priorities())
    branch = block("Parts", *TOP) + block("Modes by fare", *FARE) + block("Modes by speed", *SPEED)
    H = read({"Goal": block("", "Use", "Fun", 2), "Use": branch, "Fun": block("", *FARE)})
    assert H.children == {"Use": COMMUTE, "Fun": pair(*FARE)}


def test_a_respondent_without_a_name_keeps_one_number(file):
    header = "Fare vs Speed,Bus vs Tram wrt Fare,Bus vs Tram wrt Speed\n"
    H = pc.read_decision(file(header + "3,,2\n3,4,\n,6,5\n"), shares=[1, 2, 3])
    assert H.children["Fare"] == pc.Group({"m2": pair("Bus", "Tram", 4), "m3": pair("Bus", "Tram", 6)}, shares=[2, 3])
    H = pc.read_decision(file(f"Name,{header}Ida,3,,2\nOle,3,4,2\nIda,3,6,5\n"))
    assert list(H.children["Fare"].members) == ["Ole", "Ida (3)"]
    H = pc.read_decision(file(header + ",4,2\n3,6,5\n"), shares=[1, 9])
    assert H.children["Fare"].shares["m2"] == sympy.Rational(9, 10)


def test_members_on_one_line_of_yaml_keep_their_own_judgments():
    # Under Fare the geometric mean of 9 and 1 is 3, so Bus has 3/4 there, and 1/2 under Speed.
    decision = pc.read_decision(DATA / "unfamiliar" / "one-line.ahp")
    assert decision.priorities()[decision.labels.index("Bus")] == sympy.Rational(5, 8)


R = sympy.Rational


def shares_of(H):
    return dict(zip(H.labels, H.priorities(), strict=True))


def test_criteria_and_sub_criteria_alone_give_global_weights(file):
    with pytest.warns(pc.errors.ReadingWarning, match="read as sub-criteria"):
        H = pc.read_decision(DATA / "unfamiliar" / "weights-only-tree.csv")
    assert shares_of(H) == {"Buy": R(3, 5), "Prune": R(3, 20), "Leaf": R(1, 12), "Bark": R(1, 6)}
    with pytest.raises(pc.MatrixError, match="weights_only=True"):
        pc.read_decision(file(GOAL))
    assert shares_of(pc.read_decision(file(GOAL), weights_only=True)) == {
        "Bus": R(3, 5), "Tram": R(3, 20), "Speed": R(1, 4)
    }  # fmt: skip


@pytest.mark.parametrize(
    "below",
    [
        [("A", "u", "v", 2), ("u", "Bus", "Tram", 2), ("v", "Coach", "Rail", 2), ("B", "Bus", "Tram", 2)],
        [("A", "Line 1", "Line 2", 2), ("B", "Line1", "Line2", 2)],
    ],
)
def test_a_slip_in_the_alternatives_makes_no_sub_criteria_of_them(below, file):
    with pytest.raises(pc.AlternativeError, match=r"same labels.*--weights-only"):
        pc.read_decision(file("".join(block(*item) for item in [("Goal", "A", "B", 3), *below])))


def test_a_sub_criterion_in_two_places_is_added_up_with_a_note(file):
    path = file(block("Goal", "A", "B", 3) + block("A", "u", "Other", 2) + block("B", "v", "Other", 1))
    with pytest.warns(pc.errors.ReadingWarning, match="Added up the weights of 'Other'"):
        assert shares_of(pc.read_decision(path, weights_only=True))["Other"] == R(1, 4) + R(1, 8)


@pytest.mark.parametrize(
    "text",
    [
        '{"criteria": ["A", "B"], "preferenceMatrices": {"criteria": [[1]], "Criteria": [[1, 1], [1, 1]]}}',
        "Goal:\n  preferences: [[A, B, 2]]\n  Preferences: [[A, B, 1]]",
    ],
)
def test_a_key_of_a_model_in_two_spellings(text, file):
    with pytest.raises(pc.MatrixError, match="twice"):
        pc.read(file(text))


def test_two_criteria_share_sub_criteria(file):
    def grid(value):
        return [[1, value], [f"1/{value}", 1]]

    matrices = {"criteria": grid(3), "subCriteria:A": grid(1), "subCriteria:B": grid(3)}
    model = {"criteria": ["A", "B"], "subCriteria": {"A": ["u", "v"], "B": ["u", "v"]}, "preferenceMatrices": matrices}
    # u has 3/4 * 1/2 + 1/4 * 3/4.
    assert shares_of(pc.read_decision(file(json.dumps(model)))) == {"u": R(9, 16), "v": R(7, 16)}
    matrices |= {"alternatives:u": grid(3), "alternatives:v": grid(1)}
    path = file(json.dumps(model | {"alternatives": ["x", "y"]}))
    H = pc.read_decision(path)
    assert (H.shared, H.priorities()[0], len(pc.read_all(path))) == (("u", "v"), R(41, 64), 5)
    blocks = [("Goal", "A", "B", 3), ("A", "u", "v", 1), ("B", "u", "v", 3), ("u", "x", "y", 3), ("v", "x", "y", 1)]
    with pytest.warns(pc.errors.ReadingWarning, match="'A / u' and 'B / u' as one criterion"):
        assert pc.read_decision(file("".join(block(*item) for item in blocks))) == H


SCORED = """Goal:
  decision-makers: [Ida: 0.75, Ole: 0.25]
  preferences:
    Ida: {pairwise: [[Fare, Speed, 3]]}
    Ole: {pairwise: [[Fare, Speed, 1]]}
  children:
    Fare:
      preferences:
        Ida: {score: [Bus: 5, Tram: 0]}
        Ole: {score: [Bus: 1, Tram: 1]}
      children: {Bus: , Tram: }
    Speed:
      preferences: {score: [Bus: 0, Tram: 2]}
      children: {Bus: , Tram: }
"""


def test_scores_of_zero_and_the_figures_of_r(file):
    with pytest.warns(pc.errors.ReadingWarning, match='as R does, use aggregate="priorities"') as caught:
        pc.read_decision(file(SCORED))
    assert "no matrices" not in str(caught[0].message)
    # Fare has 3/4 * 3/4 + 1/4 * 1/2, and under it Bus has 3/4 * 1 + 1/4 * 1/2.
    assert pc.read_decision(file(SCORED), aggregate="priorities").priorities()[0] == R(11, 16) * R(7, 8)
