"""What every plot shares: the figure, its colours, and labels that stay text."""

from typing import Any

from exactpc.errors import printable
from exactpc.support.optional import require

BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#9A9A9A"


def new_figure(width: float, height: float) -> Any:
    # A bare Figure needs no screen, and leaves pyplot's global state alone.
    return require("matplotlib.figure", "plot").Figure(figsize=(width, height), layout="constrained")


def label_text(label: str) -> str:
    from matplotlib import font_manager

    # A character that the font lacks would be drawn as an empty box.
    families = font_manager.FontProperties().get_family()
    paths = (font_manager.findfont(font_manager.FontProperties(family=[name])) for name in families)
    fonts = [font_manager.get_font(path) for path in paths]
    text = "".join(c if any(f.get_char_index(ord(c)) for f in fonts) else f"[U+{ord(c):04X}]" for c in printable(label))
    return (text if len(text) <= 28 else text[:27] + "…").replace("$", r"\$")
