"""The pairs that a survey's headings ask about, and what each is asked with respect to."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from exactpc import limits
from exactpc.reading.guessing.lists.column_roles import SIDE_WORDS, STRENGTH
from exactpc.reading.judgments.raw import LabelPair, count_labels
from exactpc.reading.names import VERSUS, without_criterion
from exactpc.reading.sources.cells import Cell, label_key
from exactpc.support.connectivity import components


class Question(NamedTuple):
    """`criterion` is stated as such. `wording` is whatever else surrounds the pair, and may name one too.

    `partner` is another column that asks about the same pair, for the side or for the strength.
    """

    pair: LabelPair
    criterion: str = ""
    wording: str = ""
    partner: int | None = None


Questions = dict[int, Question]
_Pairs = dict[int, LabelPair]
_Texts = dict[int, str]

# These occur in ordinary headings too, so they count only if the pairs make whole comparisons.
_WEAK_SEPARATORS = (" - ", " / ", " or ", " x ", " X ", "<->", "/", ":", "|", ">", "-", "_", ".")
_CHOICES = [re.compile(f" {word} ", re.IGNORECASE) for word in ("or", "and", "oder", "ou", "o", "eller", "czy", "или")]
_NUMBERING = re.compile(r"^(?:Q ?\d+[.:)]?|\d+[.:)])\s+|\?$", re.IGNORECASE)
_BRACKETS = re.compile(r"(.*)\[(.*)\]", re.DOTALL)
_SURROUNDINGS = (
    re.compile(r"(?P<wording>[^:|]+?)\s*[:|]\s*(?P<rest>[^:|]+)"),
    re.compile(r"(?P<rest>.+?)\s*\((?P<wording>[^()]+)\)"),
    re.compile(r"(?P<rest>.+?)\s*(?:[:|,]| [-\N{EN DASH}] )\s*(?P<wording>[^:|,]+)"),
    re.compile(r"(?P<wording>.+?)(?: [-\N{EN DASH}] |, |[_.])(?P<rest>.+)"),
    re.compile(r"(?P<rest>.+)(?: (?:for|on|by|in|under|given) |_)(?P<wording>.+)", re.IGNORECASE),
)
# The wording before the first alternative of "A or B?", and after the second.
_OPENING = re.compile(
    r"^(?:.*(?:[:,?]| -)\s+(?:between |is )?|.*\b(?:prefer|choose|between|more(?: important)?|better)\s+|is\s+)",
    re.IGNORECASE,
)
_CLOSING = re.compile(r"(?:[:,?]| - | (?:is |matters )?(?:more|less|better)\b).*", re.IGNORECASE)
_ASPECT = rf"(?:{STRENGTH.pattern}|side|direction|which|preferred|preference|winner|choice|value|score|scale|a or b)\??"
_WITH_ASPECT = re.compile(rf"^{_ASPECT}[\s:_(-]+|[\s:_,(\[.-]+{_ASPECT}[)\]]?$", re.IGNORECASE)
_PREDICATE = re.compile(
    r"(?<=\S) (?:is |are )?(?:(?:more|less) \w+|better|worse|preferred|preferable)(?= (?:than|over) )", re.IGNORECASE
)


def questions_in(header: Sequence[Cell], answers: Callable[[int], Iterable[str]]) -> Questions:
    """`answers` gives the keys of the texts under a heading."""
    texts = {
        c: _NUMBERING.sub("", " ".join(cell.text.split("\n")))
        for c, cell in enumerate(header)
        if cell.type == "text" and len(cell.text) <= limits.MAX_QUESTION_LENGTH
    }
    partners = _partners(texts, answers)
    texts = {c: _WITH_ASPECT.sub("", t) if c in partners else t for c, t in texts.items() if c not in partners.values()}
    parts = {c: _taken_apart(text) for c, text in texts.items()}
    pairs, wordings = _pairs({c: part[0] for c, part in parts.items()}, answers)
    return {
        c: Question(pair, parts[c][1], " ".join(filter(None, (parts[c][2], wordings.get(c)))), partners.get(c))
        for c, pair in pairs.items()
    }


def _partners(texts: _Texts, answers: Callable[[int], Iterable[str]]) -> dict[int, int]:
    """Match "Cost vs Range: side" with "Cost vs Range: strength"."""
    first: dict[str, int] = {}
    found = {}
    for c, text in texts.items():
        key = label_key(_WITH_ASPECT.sub("", text))
        sides = {*SIDE_WORDS, *VERSUS.split(key)} if key in first and VERSUS.search(key) else set()
        if sides and (texts[first[key]] != text or any(not sides.isdisjoint(answers(k)) for k in (first[key], c))):
            found[first.pop(key)] = c
        else:
            first[key] = c
    return found


def _taken_apart(text: str) -> tuple[str, str, str]:
    """What may hold the pair, the stated criterion, and the wording outside or inside square brackets."""
    wording = ""
    if brackets := _BRACKETS.fullmatch(text):
        wording, text = (half.strip(" ?:") for half in brackets.groups())
        if VERSUS.search(wording) and not VERSUS.search(text) and len(wording.split()) < 8 and "_" not in text:
            wording, text = text, wording
    text, criterion = without_criterion(text)
    return _PREDICATE.sub("", text), criterion or without_criterion(wording)[1], wording


def _pairs(texts: _Texts, answers: Callable[[int], Iterable[str]]) -> tuple[_Pairs, _Texts]:
    for separator in _CHOICES:
        halves = _halves(texts, separator)
        bare = {c: (_OPENING.sub("", first, 1), _CLOSING.sub("", second)) for c, (first, second) in halves.items()}
        # In "Cost vs Range (A or B)", the choice is not the pair.
        bare = {c: pair for c, pair in bare.items() if not (VERSUS.search(pair[0]) and "(" in pair[0])}
        if chosen := _answered_by_name(_without_shared_wording(bare), texts, answers):
            return chosen, {c: halves[c][0].removesuffix(bare[c][0]).strip(" :,?") for c in chosen}
    # "How much more than the other?" asks for a strength.
    if versus := {c: t for c, t in texts.items() if VERSUS.search(t) and not re.search(r"\bthe other\b", t, re.I)}:
        pairs, wordings = _without_surroundings(versus)
        if pairs:
            return _with_other_spellings(pairs, texts), wordings
    for weak in _WEAK_SEPARATORS:
        pairs = _without_shared_wording(_halves(texts, weak))
        uses = Counter(name for pair in pairs.values() for name in pair)
        pairs = {c: pair for c, pair in pairs.items() if min(uses[name] for name in pair) > 1}
        blocks = [{frozenset(pairs[c]) for c in block} for block in linked(pairs)]
        if pairs and all(
            (n := len(frozenset().union(*block))) > 2 and 2 * len(block) == n * (n - 1) for block in blocks
        ):
            return pairs, {}
    return {}, {}


def _answered_by_name(pairs: _Pairs, texts: _Texts, answers: Callable[[int], Iterable[str]]) -> _Pairs:
    """The questions "A or B?" that are answered by a side, and the others about the same alternatives."""

    def tells_side(c: int) -> bool:
        codes = {"1", "2"} if STRENGTH.search(texts.get(c + 1, "")) else set()
        return not {*map(label_key, pairs[c]), *SIDE_WORDS, *codes}.isdisjoint(answers(c))

    names = {label_key(name) for c in pairs if tells_side(c) for name in pairs[c]}
    chosen = {c: pair for c, pair in pairs.items() if not names.isdisjoint(map(label_key, pair))}
    # "Male or female" among questions with "vs" is about the respondent.
    return chosen if len(chosen) >= sum(bool(VERSUS.search(t)) for c, t in texts.items() if c not in chosen) else {}


def linked(pairs: _Pairs) -> list[list[int]]:
    """The questions, in blocks that share no alternative."""
    links = {c: (label_key(pair[0]), label_key(pair[1])) for c, pair in pairs.items()}
    parts = components((first for first, _ in links.values()), links.values())
    place = {key: k for k, part in enumerate(parts) for key in part}
    blocks: list[list[int]] = [[] for _ in parts]
    for c, (first, _) in links.items():
        blocks[place[first]].append(c)
    return blocks


def _halves(texts: _Texts, separator: str | re.Pattern[str]) -> _Pairs:
    split = {
        c: text.split(separator) if isinstance(separator, str) else separator.split(text) for c, text in texts.items()
    }
    return {c: (h[0].strip(), h[1].strip()) for c, h in split.items() if len(h) == 2 and all(map(str.strip, h))}


def _without_surroundings(texts: _Texts) -> tuple[_Pairs, _Texts]:
    """Part "Cost: A vs B" or "A vs B (Cost)" into pair and wording, if that leaves fewer alternatives."""
    plain = _halves(texts, VERSUS)
    best: tuple[_Pairs, _Texts] = _without_shared_wording(plain), {}
    on_both_sides = {first for first, _ in plain.values()} & {second for _, second in plain.values()}
    for pattern in _SURROUNDINGS:
        found = {c: m for c in plain if (m := pattern.fullmatch(texts[c])) and len(VERSUS.split(m["rest"])) == 2}
        pairs = _halves({c: found[c]["rest"] if c in found else texts[c] for c in plain}, VERSUS)
        # What stands first in one question and second in another is a whole label.
        if len(pairs) < len(plain) or any(on_both_sides & (set(plain[c]) - set(pairs[c])) for c in found):
            continue
        pairs = _without_shared_wording(pairs)
        prefixed = pattern is _SURROUNDINGS[0] and len(found) == len(plain) > 1
        if count_labels(pairs.values()) < count_labels(best[0].values()) + prefixed:
            best = pairs, {c: match["wording"] for c, match in found.items()}
    return best


def _with_other_spellings(pairs: _Pairs, texts: _Texts) -> _Pairs:
    """Add the headings that join two of the same alternatives by a weak separator, if no question asks that."""
    asked = {frozenset(map(label_key, pair)) for pair in pairs.values()}
    names = frozenset().union(*asked)
    more = {
        c: pair
        for separator in _WEAK_SEPARATORS
        for c, pair in _halves(texts, separator).items()
        if len(keys := frozenset(map(label_key, pair))) == 2 and keys <= names and keys not in asked
    }
    return dict(sorted((more | pairs).items()))


def _without_shared_wording(pairs: _Pairs) -> _Pairs:
    """Drop the words that open or close every question, as far as that leaves fewer alternatives."""
    if len(pairs) < 3:
        return pairs
    openings = [first.split()[:-1] for first, _ in pairs.values()]
    closings = [second.split()[:0:-1] for _, second in pairs.values()]
    variants = (
        {c: (_without_words(first, start, 0), _without_words(second, 0, end)) for c, (first, second) in pairs.items()}
        for start in range(_shared_length(openings) + 1)
        for end in range(_shared_length(closings) + 1)
    )
    return min([*variants, _without_openings(pairs)], key=lambda variant: count_labels(variant.values()))


def _without_openings(pairs: _Pairs) -> _Pairs:
    """Parts of a survey may each have their own wording. It shows before a label that also stands second."""
    firsts, seconds = ({pair[side] for pair in pairs.values()} for side in (0, 1))
    found = {first.removesuffix(second) for first in firsts for second in seconds if first.endswith(f" {second}")}
    openings = [text for text in found if len(text.split()) > 2 and sum(x.startswith(text) for x in firsts) > 1]
    bare = {
        c: (min((first.removeprefix(text) for text in openings), key=len, default=first), second)
        for c, (first, second) in pairs.items()
    }
    return pairs if any(first == second for first, second in bare.values()) else bare


def own_words(texts: Sequence[str]) -> list[str]:
    """Each text without the words that open or close all of them."""
    words = [text.split() for text in texts]
    start = _shared_length([text[:-1] for text in words])
    end = _shared_length([text[:start:-1] for text in words])
    return [_without_words(text, start, end).strip(" :,") for text in texts]


def _without_words(text: str, start: int, end: int) -> str:
    """The spaces between the remaining words stay as they were typed."""
    words = list(re.finditer(r"\S+", text))[start : -end or None]
    return text[words[0].start() : words[-1].end()] if words else ""


def _shared_length(sentences: Sequence[Sequence[str]]) -> int:
    places = islice(zip(*sentences, strict=False), limits.MAX_SHARED_WORDS)
    return len(list(takewhile(lambda words: len(set(words)) == 1, places)))
