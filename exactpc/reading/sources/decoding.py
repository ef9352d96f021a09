"""From a file to its bytes, and from bytes to text."""

import codecs
import contextlib
import os
import re
from typing import BinaryIO

from exactpc import limits
from exactpc.errors import ArgumentError, FileError, LimitError, quote
from exactpc.reading.options import Options
from exactpc.support.paths import FilePath, checked_path


def load(path: FilePath) -> bytes:
    name = checked_path(path)
    try:
        with open(name, "rb") as stream:
            _require_small(os.fstat(stream.fileno()).st_size)
            return load_stream(stream)
    except OSError as error:
        raise FileError(f"Cannot read {quote(name, 200)}: {error.strerror}. Check the path.") from None


def load_stream(stream: BinaryIO) -> bytes:
    content = stream.read(limits.MAX_FILE_BYTES + 1)
    _require_small(len(content))
    return content


def _require_small(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise LimitError(f"The file is larger than {limits.MAX_FILE_BYTES // 2**20} MiB. Give a smaller one.")


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF-": "a PDF file",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_MAP = re.compile(r"""^[ \t]*(?:["']?exactpc[-_]map["']?[ \t]*=|\[\[(?:grid|rows|list|games)\]\])""", re.MULTILINE)
_SUPER_DECISIONS = re.compile(r"^[ \t]*(?:c-network\s+\w+|makeCluster\s+\$|makeNode\s+\$)", re.MULTILINE)


def decode(content: bytes, options: Options) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    for start, description in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise FileError(f"This is {description}. Save the matrix as CSV or XLSX.")
    text, notes = _decoded(content, options)
    if _SUPER_DECISIONS.search(text, 0, 16 * SAMPLE_BYTES):
        raise FileError("This is a SuperDecisions model, which exactpc cannot read. Copy its matrices to CSV or XLSX.")
    # Text that was copied from a chat or a README may still be in its fence.
    return re.sub(r"(?m)^```[\w+-]*[ \t]*(?=\r?$)", "", text) if re.match(r"\s*```", text) else text, notes


def map_text(content: bytes) -> str:
    """The text, if the content may be a map. That is UTF-8, as all TOML is, or what a Windows shell makes of it."""
    encoding = _marked_encoding(content) or "utf-8"
    start = content[: 16 * SAMPLE_BYTES].decode(encoding, "replace").lstrip("\ufeff")
    if not _MAP.search(start):
        return ""
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        raise FileError("The map is not UTF-8 text. Save it as that.") from None


def _decoded(content: bytes, options: Options) -> tuple[str, list[str]]:
    encoding = options.encoding or _marked_encoding(content)
    try:
        return content.decode(encoding or "utf-8").lstrip("\ufeff").removesuffix("\x1a"), []
    except LookupError:
        raise ArgumentError(f"Unknown encoding {quote(encoding)}. Give one such as 'cp1252'.") from None
    except UnicodeError:
        if encoding:
            raise FileError(f"The file is not valid {quote(encoding)}. Check its encoding.") from None
    lenient = content.decode("utf-8", "replace")
    faults = lenient.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", lenient[: 16 * SAMPLE_BYTES])) > 4 * faults:
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        raise FileError(f"The file is UTF-8 except for a damaged character on line {line}. Type it again.")
    if options.strict or b"\0" in content:
        raise FileError('The file is not UTF-8 text. Save it as that, or name its code page, as in encoding="cp1252".')
    text, encoding = guess_code_page(content)
    return text, [f'The file is not UTF-8, and was read as encoding="{encoding}". Name another if labels look wrong.']


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every digit and separator.
    sample = content[:SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


SAMPLE_BYTES = 2**16

_WESTERN_ALPHABETS = ("àâçéèêëîïôùûüœ", "äöüß", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé")
# Signs that stand apart from words or at their ends, where other code pages would have letters inside them.
_WESTERN_SIGN = re.compile(
    "(?<![^\\W\\d])[£¥¢§±×÷½¼¾µ«»¿¡\N{EN DASH}\N{EM DASH}•](?![^\\W\\x00-\\x7f])"
    "|(?<=[0-9mNnstR])(?<![A-Za-z]{3})[²³ºª](?![A-Za-z])"
    "|[€°®™©…“”\xa0\N{RIGHT SINGLE QUOTATION MARK}]"
)
# These are ę, č, ě, ř, ů, ć, ś, ń, ă, ő and ű in Central Europe. Only the letters around them tell which is meant.
_SHARED_LETTERS = "êèìøùæœñãõû"
_WESTERN_SPELLING = re.compile(
    "ñ[aeiou]|ão|õe|œ[ui]|ê(?:t|m|ch|nci)|è(?:[gmqvs]|[cdlnrt]e|tr)|[ìù]\\b|[oa]ût|sû|\\bø|ø[^aeiouyí\\W]|æ[^i\\W]"
)
# What a wrong code page leaves in words: a Greek, Cyrillic, Hebrew, Arabic or Thai letter against a Latin
# one, an accented capital after a small letter, control codes, or box drawing.
_GARBLED = re.compile("[A-Za-z][\u0370-\u0e7f]|[\u0370-\u0e7f][A-Za-z]|[a-z][À-ÖØ-Þ√]|[\x80-\x9f\u2500-\u259f]")
_KOREAN = re.compile(rb"(?:[\x00-\x7f]|[\xb0-\xc8][\xa1-\xfe])*")
_COMMON_CHINESE = re.compile(rb"(?:[\x00-\x7f]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])*")
_EAST_ASIAN = ("gb18030", "gbk", "big5", "big5hkscs", "cp950", "cp949", "euc_kr", "cp932", "shift_jis", "euc_jp")
_OTHER_ALPHABETS = ("cp1251", "koi8-r", "koi8-u", "cp1253", "iso8859-7", "cp1255", "cp1256", "cp874", "tis-620")


def guess_code_page(content: bytes) -> tuple[str, str]:
    """The text and the name of its encoding."""
    # The numbers say nothing about the code page, and would drown the few words.
    fields = re.split(rb"[\t\r\n,;\"]+", content[: 16 * SAMPLE_BYTES])
    words = b" ".join(dict.fromkeys(field for field in fields if re.search(rb"[A-Za-z\x80-\xff]", field)))
    foreign = b" ".join(word for word in words[:SAMPLE_BYTES].split() if not word.isascii())
    guesses = _guesses(words[:SAMPLE_BYTES])
    if _is_western(words.decode("cp1252", "replace")):
        guesses.insert(0, "cp1252")
    elif not _is_other_alphabet(foreign, guesses) and (asian := _east_asian(foreign, guesses)):
        guesses.insert(0, asian)
    for encoding in (*guesses, "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "0,1".encode(encoding) == b"0,1" and not _GARBLED.search(text):
            return text, encoding
    return content.decode("latin-1"), "latin-1"


def _guesses(sample: bytes) -> list[str]:
    import chardet

    names = []
    for guess in chardet.detect_all(sample)[:5]:
        with contextlib.suppress(LookupError):
            names.append(codecs.lookup(guess["encoding"] or "unknown").name)
    return names


def _is_western(text: str) -> bool:
    rest = _WESTERN_SIGN.sub(" ", text).lower()
    letters = set(re.findall(r"[^\x00-\x7f]", rest))
    if not letters <= set("".join(_WESTERN_ALPHABETS)) or re.search(r"[^\x00-\x7f]{4}", rest):
        return False
    if re.search(r"(?<![a-z])[^\x00-\x7f]{2,}(?![a-z]|[^\x00-\x7f])", rest):  # a word without a Latin letter
        return False
    one_language = len(letters) > 1 and any(letters <= set(alphabet) for alphabet in _WESTERN_ALPHABETS)
    return one_language or set(_WESTERN_SPELLING.sub(" ", rest)).isdisjoint(_SHARED_LETTERS)


def _is_other_alphabet(foreign: bytes, guesses: list[str]) -> bool:
    """Tell whether the likeliest guess gives proper words of an alphabet such as Cyrillic or Greek."""
    if not guesses or guesses[0] not in _OTHER_ALPHABETS:
        return False
    words = re.split(r"[\x00-\x7f]+", foreign.decode(guesses[0], "replace"))
    return all(word.isalpha() and (word.isupper() or word[1:] == word[1:].lower()) for word in words if word)


def _east_asian(foreign: bytes, guesses: list[str]) -> str | None:
    """Such labels may stand among English ones, which would outvote them, so they are judged alone."""
    if re.search(rb"[a-z]{2}[\x80-\xff]|[\x80-\xff][a-z]{3}", foreign):
        return None
    alone = next((name for name in _guesses(foreign)[:1] if name in _EAST_ASIAN), None)
    # The Korean syllables have the same codes as the first part of the commonest Chinese characters.
    syllables = len(re.findall(rb"[\x80-\xff].", foreign)) if _KOREAN.fullmatch(foreign) else 0
    if syllables > 7 or (syllables > 2 and guesses[:1] == ["cp949"]):
        return "cp949"
    if _COMMON_CHINESE.fullmatch(foreign) and (alone is None or (alone == "cp949" and not syllables)):
        return "gbk"
    return alone
