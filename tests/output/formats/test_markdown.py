import html
import re

import pytest
from draws import LABELS
from markdown_it import MarkdownIt

import exactpc as pc


@pytest.mark.parametrize("label", [*LABELS, "# x", "1. x", "100. x", "- x", "![a](b)", "www.a.org", "a_b_ &amp;"])
def test_labels_stay_text_in_markdown(label):
    A = pc.sample("paper").with_labels([label, "b", "c", "d"])
    page = MarkdownIt().enable(["table", "strikethrough"]).render(pc.report(pc.promote(A, 0)).to_markdown())
    assert set(re.findall(r"<(\w+)", page)) <= {"h2", "h3", "p", "table", "thead", "tbody", "tr", "th", "td", "span"}
    assert f"<td>{label}</td>" in html.unescape(re.sub("</?span>", "", page))
