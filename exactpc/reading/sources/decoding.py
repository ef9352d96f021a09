"""Bytes to text."""

import codecs
import re

from exactpc.errors import ArgumentError, FileError, quote
from exactpc.reading.options import Options
from exactpc.reading.sources.code_pages import SAMPLE_BYTES, guess_code_page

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
