"""The rules of docs/reference/development.md that import-linter cannot see."""

import ast
from collections import Counter
from functools import cache

from draws import ROOT

PACKAGE = ROOT / "exactpc"
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in sorted(PACKAGE.rglob("*.py"))}
HEAVY = {
    "chardet",
    "flint",
    "highspy",
    "matplotlib",
    "mpmath",
    "numpy",
    "openpyxl",
    "python_calamine",
    "xlrd",
    "rich",
    "yaml",
    "sympy",
    "z3",
}
# Members that other libraries document, though they start with an underscore.
FOREIGN = {"_asdict", "_current_frames", "_eval_power", "_exit", "_fields", "_getframe", "_make", "_mpf_", "_replace"}


def folder(path):
    return path.relative_to(PACKAGE).parent


def is_underscored(name):
    return name.startswith("_") and not name.endswith("__")


def defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self":
            yield node.attr


def used(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            yield node.attr
        elif isinstance(node, ast.keyword) and node.arg:
            yield node.arg


def test_no_folder_uses_the_underscored_members_of_another():
    own = {}
    for path, tree in TREES.items():
        own.setdefault(folder(path), set(FOREIGN)).update(defined(tree))
    assert [
        (path.name, name)
        for path, tree in TREES.items()
        for name in used(tree)
        if is_underscored(name) and name not in own[folder(path)]
    ] == []


def imported(nodes):
    """Each module that these statements may import."""
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_no_underscored_name_is_imported():
    names = {name for tree in TREES.values() for name in imported(ast.walk(tree))}
    assert [name for name in names if is_underscored(name.rpartition(".")[2])] == []


@cache
def is_heavy(name):
    parts = name.split(".")
    if parts[0] != "exactpc":
        return parts[0] in HEAVY
    paths = (ROOT.joinpath(*parts[:length]).with_suffix(".py") for length in (len(parts), len(parts) - 1))
    body = next((TREES[path].body for path in paths if path in TREES), [])
    optional = any(isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("require(") for node in body)
    return optional or any(map(is_heavy, imported(body)))


def test_an_import_inside_a_function_delays_a_heavy_library():
    delayed = {
        (path.name, name)
        for path, tree in TREES.items()
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for name in imported(ast.walk(function))
    }
    assert [item for item in delayed if not is_heavy(item[1])] == [("typeset.py", "exactpc.output.showing")]


def test_the_tests_mirror_the_package():
    def folders(root, pattern):
        return {path.parent.relative_to(root) for path in root.rglob(pattern)}

    package, tests = folders(PACKAGE, "*.py"), folders(ROOT / "tests", "test_*.py")
    assert tests <= package
    assert {path.parts[0] for path in package if path.parts} == {path.parts[0] for path in tests if path.parts}


def test_no_two_types_share_a_name():
    names = Counter(node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
