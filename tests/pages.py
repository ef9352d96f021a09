"""Follow a page of the manual as a reader would. Run as a script, it stores the generated parts and the pictures.

A page is followed from top to bottom, in one folder and one Python session:

- a `pycon` block is a doctest, and a `console` block holds commands with their output;
- a block after a line that ends in "as `NAME`:" is saved as that file;
- the Markdown after `<!-- generated: EXPRESSION -->`, up to `<!-- end -->`, is that expression's value.
"""

import contextlib
import doctest
import inspect
import re
import shlex
import shutil
import tempfile
from pathlib import Path

import coq
from click.testing import CliRunner
from draws import ROOT

from exactpc import limits
from exactpc.cli import main

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
STEP = re.compile(
    r"^```(?P<language>pycon|console)\n(?P<examples>.*?)^```$"
    r"|as `(?P<file>[\w.-]+)`:\n\n```\w+\n(?P<content>.*?)^```$"
    r"|^<!-- generated: (?P<expression>[^\n]*) -->\n.*?^<!-- end -->$",
    re.DOTALL | re.MULTILINE,
)


def limit_tables():
    """A table for each part of limits.py. A limit's description is the comment above it or beside it."""
    lines, above = [], []
    for line in inspect.getsource(limits).splitlines():
        heading = re.fullmatch(r"# --- (.*) ---", line)
        limit = re.fullmatch(r"([A-Z_]+) = [^#]*(?:# (.*))?", line)
        if heading:
            lines += ["", f"## {heading[1]}", "", "| What | Limit |", "|---|---:|"]
        elif line.startswith("# "):
            above.append(line[2:])
        elif limit:
            description, value = " ".join([*above, limit[2] or ""]).strip(), getattr(limits, limit[1])
            assert description, f"{limit[1]} needs a comment that describes it"
            shown = f"{value // 2**20} MiB" if limit[1].endswith("BYTES") else f"{value:,}".removesuffix(".0")
            lines.append(f"| {description} | {shown} |")
            above = []
    return "\n".join(lines)


def quoted(report):
    """A report as a notebook shows it, set off from the page around it."""
    lines = re.sub(r"^#+ (.*)", r"**\1**", report.to_markdown().strip(), flags=re.MULTILINE).splitlines()
    return "\n".join(f"> {line}".rstrip() for line in lines)


def check_python(examples, names, title):
    test = doctest.DocTestParser().get_doctest(examples, {}, title, None, 0)
    test.globs = names
    complaints = []
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, None, complaints.append, False)
    assert attempted
    assert not failed, "".join(complaints)


def check_commands(examples):
    for example in re.split(r"^\$ ", examples, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        program, *arguments = shlex.split(command)
        if program == "coqc":
            output = coq.output(Path(*arguments).read_text(encoding="utf-8"))
        else:
            assert program == "exactpc"
            result = CliRunner().invoke(main, arguments, env={"COLUMNS": "100"}, catch_exceptions=False)
            assert result.exit_code == 0, result.output
            output = result.stdout
        assert doctest.OutputChecker().check_output(shown or "...", output, doctest.ELLIPSIS), output


def followed(page, folder):
    """The page's text with its generated parts made anew. An example that shows something else fails."""
    names = {"limit_tables": limit_tables, "quoted": quoted}

    def follow(step):
        if step["expression"]:
            made = eval(step["expression"], names)  # noqa: S307  (the manual's own text)
            return f"<!-- generated: {step['expression']} -->\n\n{made.strip()}\n\n<!-- end -->"
        if step["file"]:
            Path(step["file"]).write_text(step["content"], encoding="utf-8")
        elif step["language"] == "pycon":
            check_python(step["examples"], names, f"{page.stem}-{step.start()}")
        else:
            check_commands(step["examples"])
        return step[0]

    with contextlib.chdir(folder):
        return STEP.sub(follow, page.read_text(encoding="utf-8"))


def pictures(page):
    return re.findall(r"!\[[^\]]*\]\([^)]*pictures/([^)]+)\)", page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for page in PAGES:
        if page.parent.name == "tutorials" or "<!-- generated:" in page.read_text(encoding="utf-8"):
            with tempfile.TemporaryDirectory() as folder:
                page.write_text(followed(page, folder), encoding="utf-8")
                for name in pictures(page) if page.parent.name == "tutorials" else ():
                    shutil.copy(Path(folder, name), DOCS / "pictures")
