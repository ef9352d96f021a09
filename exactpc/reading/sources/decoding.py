"""Bytes to text."""

import codecs
import re

from exactpc.errors import ArgumentError, FileError, quote
from exactpc.reading.options import Options

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    b"%PDF-": "a PDF file",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_WESTERN_ALPHABETS = ("àâçéèêëîïôùûüœ", "äöüß", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé")
_SAMPLE_BYTES = 2**16
# What a wrong code page leaves in words: a Greek, Cyrillic, Hebrew, Arabic or Thai letter against a Latin
# one, an accented capital after a small letter, control codes, or box drawing.
_GARBLED = re.compile("[A-Za-z][\u0370-\u0e7f]|[\u0370-\u0e7f][A-Za-z]|[a-z][À-ÖØ-Þ√]|[\x80-\x9f\u2500-\u259f]")


def decode(content: bytes, options: Options) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    for start, description in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise FileError(f"This is {description}. Save the matrix as CSV or XLSX.")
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
    if len(re.findall("[^\0-\x7f]", lenient[: 16 * _SAMPLE_BYTES])) > 4 * faults:
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        raise FileError(f"The file is UTF-8 except for a damaged character on line {line}. Type it again.")
    if options.strict or b"\0" in content:
        raise FileError('The file is not UTF-8 text. Save it as that, or name its code page, as in encoding="cp1252".')
    text, encoding = _guess(content)
    return text, [f'The file is not UTF-8, and was read as encoding="{encoding}". Name another if labels look wrong.']


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every digit and separator.
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess(content: bytes) -> tuple[str, str]:
    import chardet

    # The numbers say nothing about the code page, and would drown the few words.
    fields = re.split(rb"[\t\r\n,;\"]+", content[: 16 * _SAMPLE_BYTES])
    words = b" ".join(dict.fromkeys(field for field in fields if re.search(rb"[A-Za-z\x80-\xff]", field)))
    guesses = [guess["encoding"] for guess in chardet.detect_all(words[:_SAMPLE_BYTES])[:5]]
    letters = set(re.findall(r"[^\W\x00-\x7f]", words.decode("cp1252", "replace").lower()))
    if len(letters) > 1 and any(letters <= set(alphabet) for alphabet in _WESTERN_ALPHABETS):
        guesses.insert(0, "cp1252")  # a few words are too little for the statistics
    for encoding in (*filter(None, guesses), "cp1252"):
        try:
            text = content.decode(encoding)
        except (UnicodeError, LookupError):
            continue
        if "0,1".encode(encoding) == b"0,1" and not _GARBLED.search(text):
            return text, codecs.lookup(encoding).name
    return content.decode("latin-1"), "latin-1"
