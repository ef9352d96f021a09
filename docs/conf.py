"""How `make site` builds the manual. It needs no network, and the pages load nothing from one."""

import inspect
import re
import shutil
from functools import partial
from pathlib import Path

import click
from docutils import nodes
from latex2mathml.converter import convert
from sphinx.util import logging
from sphinx.util.inspect import stringify_signature

import exactpc as pc
from exactpc.cli import main

project = "exactpc"
release = version = pc.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
nb_execution_mode = "off"  # the tests run the notebooks
nb_render_markdown_format = "myst"
highlight_language = "text"
smartquotes_action = "D"  # dashes only, since most quotes are Python's

default_role = "literal"
add_module_names = False
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autosummary_generate = False
napoleon_google_docstring = False
napoleon_attr_annotations = False
napoleon_custom_sections = ["Result", ("Fields", "params_style")]
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"exactpc {release}"
html_math_renderer = "mathml"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = False
html_copy_source = False

# The reference's sections, by the folders of the package that define their names.
TOPICS = {
    "Matrices": ["matrix", "reading.ratio_tables", "reading.samples"],
    "Files": ["reading", "output.saving.maps", "output.saving.matrices"],
    "Measures": ["measures", "manipulation.audit", "proving.axioms"],
    "Changing a matrix": ["manipulation", "tie_space"],
    "Decisions": ["decisions"],
    "Claims": ["proving"],
    "Sums and quantifiers": ["matrix.positions"],
    "Reports and plots": ["output"],
    "The paper": ["paper", "output.saving.simulate"],
    "Errors and warnings": ["errors"],
}
# Where the converter's MathML would not be spaced as TeX spaces it.
SPACING = {
    r"<mi>(ln|log|exp)</mi>(?=<mi>|<mn>|<msu|<mfrac)": r'<mo lspace="0" rspace="0.17em">\1</mo>',
    r"<mo>(&#x0002[EF];|&#x0007C;|&#x02016;|[A-Za-z]+)</mo>": r'<mo lspace="0" rspace="0" stretchy="false">\1</mo>',
    r"(<mo>&#x0003D;</mo>|&#x00028;</mo>)<mo>&#x02212;": r'\1<mo form="prefix">&#x02212;',
    r"<mi>(&#x027F[9A];)</mi>": r"<mo>\1</mo>",
}


def topic_of(name):
    module = getattr(pc, name).__module__.removeprefix("exactpc.")
    fitting = [(len(part), topic) for topic, parts in TOPICS.items() for part in parts if module.startswith(part)]
    return max(fitting)[1]


def entry(name):
    subject = getattr(pc, name)
    if inspect.isfunction(subject):
        return f".. autofunction:: {name}"
    if not inspect.isclass(subject):
        lines = [f".. data:: {name}", "", f"   It has {', '.join(f'`{key}`' for key in subject)}.", ""]
        return "\n".join(
            [*lines, f"   See :doc:`/tasks/measures` for their formulas, and call one as `{name}[name](M)`."]
        )
    if issubclass(subject, BaseException):
        return f".. autoexception:: {name}\n   :show-inheritance:"
    return f".. autoclass:: {name}\n   :members:\n   :inherited-members: object, tuple, dict, Mapping, Sequence"


def public_names():
    sections = []
    for topic in TOPICS:
        names = [name for name in pc.__all__ if name != "strategies" and topic_of(name) == topic]
        names.sort(key=lambda name: (name[0].isupper(), name))
        listed = "".join(f"   {name}\n" for name in names if callable(getattr(pc, name)))
        entries = "\n\n".join(map(entry, names))
        summary = f".. currentmodule:: exactpc\n\n.. autosummary::\n   :nosignatures:\n\n{listed}"
        sections.append(f"## {topic}\n\n```{{eval-rst}}\n{summary}\n{entries}\n```")
    sections.append("## Strategies\n\n```{eval-rst}\n.. automodule:: exactpc.strategies\n   :members:\n```")
    return "\n\n".join(sections)


def commands():
    root = click.Context(main, info_name="exactpc", terminal_width=88, **main.context_settings)
    sections = []
    for name in main.list_commands(root):
        command = main.get_command(root, name)
        sections.append(f"### {name}\n\n```text\n{command.get_help(click.Context(command, root, name))}\n```")
    return "\n\n".join(sections)


def copy_notebooks(app, config):
    """Sphinx reads only what is below this folder."""
    copies = Path(app.srcdir, "notebooks")
    shutil.rmtree(copies, ignore_errors=True)
    shutil.copytree(copies.parent.parent / "proofs_notebooks", copies, ignore=shutil.ignore_patterns(".*"))


def complete_page(app, name, source):
    text = source[0].replace("../proofs_notebooks/", "notebooks/").replace("<BLANKLINE>", "")
    if name == "reference/api":
        text += "\n" + public_names()
    elif name == "reference/commands":
        text += "\n## Commands\n\n" + commands()
    elif name == "explanation/errata":  # a report, whose headings start at the second level
        text = re.sub(r"^#(#+ )", r"\1", text, flags=re.MULTILINE)
    source[0] = text


def rename_sections(app, what, name, subject, options, lines):
    """Napoleon would take a result for its type, an attribute for an entry, and words before a colon for a type."""
    for k, line in enumerate(lines):
        if line in ("Returns", "Attributes"):
            lines[k : k + 2] = "Result" if line == "Returns" else "Fields", "------"
    if what in ("property", "attribute") and lines and ": " in lines[0]:
        lines[0] = ": " + lines[0]


def typeset_docstring(app, what, name, subject, options, lines):
    """Docstrings are plain text for help(), in which bars, stars and underscores are mathematics."""
    in_example = False
    for k, line in enumerate(lines):
        in_example = line.lstrip().startswith(">>>") or (in_example and bool(line.strip()))
        if not in_example:
            pieces = re.split(r"(`[^`]*`|\*\*[\w, ]+\*\*|^(?::\w+:)? *\* )", line)
            pieces[::2] = map(typeset_prose, pieces[::2])
            lines[k] = "".join(pieces)


def typeset_prose(text):
    text = re.sub(r"(?<!\\)[|*]", r"\\\g<0>", text.replace("lambda_max", "λ_max"))
    text = re.sub(r"(\b\w|\))_(max|[ijklpq\d]{1,3})\b", r"\1\\ :sub:`\2`\\ ", text)
    return re.sub(r"docs/(\S+)\.md", r":doc:`/\1`", text)


def signature_without_insides(app, what, name, subject, options, signature, returned):
    """Only a class that documents its parameters is built by users."""
    if what != "class":
        return None
    if "Parameters\n" not in subject.__doc__:
        return "", None
    return stringify_signature(inspect.signature(partial(subject.__init__, None)), show_annotation=False), None


def is_bare_field(app, what, name, subject, skip, options):
    """A named tuple's fields are explained in its docstring."""
    return skip or str(subject.__doc__).startswith("Alias for field")


def write_math(translator, node):
    is_block = isinstance(node, nodes.math_block)
    # The converter knows neither GitHub's $`...`$ nor the space in \\[2pt].
    latex = re.sub(r"(?<=\\\\)\[\w+\]", "", node.astext().strip("`"))
    mathml = convert(latex, display="block" if is_block else "inline")
    if re.search(r">\\[A-Za-z]", mathml):
        logging.getLogger(__name__).warning("this LaTeX has no MathML: %s", node.astext(), location=node)
    for pattern, replacement in SPACING.items():
        mathml = re.sub(pattern, replacement, mathml)
    translator.body.append(f'<div class="formula">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app):
    app.connect("config-inited", copy_notebooks)
    app.connect("source-read", complete_page)
    app.connect("autodoc-process-docstring", rename_sections, priority=100)
    app.connect("autodoc-process-docstring", typeset_docstring, priority=900)
    app.connect("autodoc-process-signature", signature_without_insides)
    app.connect("autodoc-skip-member", is_bare_field)
    app.add_html_math_renderer("mathml", (write_math, None), (write_math, None))
