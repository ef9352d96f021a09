"""The examples in the README and the manual run and show what they say, and the public names are explained."""

import re

import pytest
from pages import DOCS, PAGES, ROOT, STEP, followed, limit_tables, pictures

from exactpc import limits


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if STEP.search(text_of(page))], ids=lambda page: page.stem)
def test_a_page_shows_what_the_code_gives(page, tmp_path):
    assert followed(page, tmp_path) == text_of(page), "`make docs` renews the generated parts"
    if page.parent.name == "tutorials":
        assert [name for name in pictures(page) if not (tmp_path / name).exists()] == []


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
