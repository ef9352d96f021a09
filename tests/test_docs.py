"""The examples in the README and the manual run and show what they say, and the public names are explained."""

import inspect
import re

import pytest
from pages import DOCS, PAGES, ROOT, STEP, followed, limit_tables, pictures

import exactpc as pc
from exactpc import limits


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if STEP.search(text_of(page))], ids=lambda page: page.stem)
def test_a_page_shows_what_the_code_gives(page, tmp_path):
    assert followed(page, tmp_path) == text_of(page), "`make docs` renews the generated parts"
    if page.parent.name == "tutorials":
        assert [name for name in pictures(page) if not (tmp_path / name).exists()] == []


@pytest.mark.parametrize("page", sorted(DOCS.glob("tutorials/*.md")), ids=lambda page: page.stem)
def test_a_tutorial_ends_each_block_as_the_prompt_requires(page):
    assert re.findall(r"^\.\.\.  +\S.*\n(?!\.\.\.)", text_of(page), re.MULTILINE) == []


def test_every_limit_has_one_row():
    rows = [row for row in limit_tables().splitlines() if row.startswith("| ") and row != "| What | Limit |"]
    assert len(rows) == sum(name.isupper() for name in vars(limits))
    assert f"| Alternatives in a matrix | {limits.MAX_SIZE:,} |" in rows


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_a_file_and_a_heading(page):
    prose = re.sub(r"^```.*?^```$", "", text_of(page), flags=re.DOTALL | re.MULTILINE)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_pages_that_the_code_names_exist():
    named = {name for path in (ROOT / "exactpc").rglob("*.py") for name in re.findall(r"docs/(\S+\.md)", text_of(path))}
    assert named
    assert [name for name in named if not (DOCS / name).exists()] == []


def test_the_readme_lists_every_page():
    readme = text_of(PAGES[0])
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()}" not in readme] == []


def explained(subject):
    """The names that have an entry, with some text, under Parameters or Attributes."""
    sections = re.findall(
        r"^(?:Parameters|Attributes)\n-+\n(.*?)(?=\n\n\w+\n---|\Z)", inspect.getdoc(subject), re.S | re.M
    )
    entries = re.findall(r"^(\S.*)\n +\S", "\n".join(sections), re.MULTILINE)
    return {name for entry in entries for name in re.findall(r"\w+", entry.partition(":")[0])}


def parameters(function):
    return {name for name in inspect.signature(function).parameters if name != "self" and not name.startswith("_")}


PUBLIC = {name: getattr(module, name) for module in (pc, pc.strategies) for name in module.__all__}
FUNCTIONS = {name: subject for name, subject in PUBLIC.items() if inspect.isfunction(subject)}
CLASSES = {name: kind for name, kind in PUBLIC.items() if inspect.isclass(kind) and not issubclass(kind, Exception)}


def test_every_public_name_has_a_docstring():
    assert set(pc.__all__) <= set(dir(pc))
    assert [name for name, subject in PUBLIC.items() if not subject.__doc__] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_explains_its_parameters_its_result_and_its_use(name):
    function = FUNCTIONS[name]
    assert explained(function) == parameters(function)
    if name in pc.__all__:  # the strategies share one example
        assert "Returns\n" in function.__doc__ or inspect.signature(function).return_annotation in (None, "None")
        assert ">>> " in function.__doc__


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_explains_its_parameters_and_its_members(name):
    kind = CLASSES[name]
    mentioned = set(re.findall(r"`(\w+)`", kind.__doc__))
    assert (
        parameters(kind.__new__ if issubclass(kind, tuple) else kind.__init__) - {"cls"} <= explained(kind) | mentioned
    )
    for key, member in inspect.getmembers(kind):
        function = getattr(member, "fget", None) or getattr(member, "func", member)
        if not key.startswith("_") and inspect.isfunction(function) and function.__module__.startswith("exactpc"):
            assert inspect.getdoc(member), key
            assert parameters(function) <= explained(member), key
