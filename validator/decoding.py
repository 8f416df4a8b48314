"""Bytes to text, in whatever encoding an editor or spreadsheet chose."""

import codecs
import re
from collections.abc import Iterable

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp1256", "cp932", "gbk", "cp949"]
_OLDER_CODE_PAGES = ["cp850", "mac_roman"]


def decode(content: bytes, expected_words: Iterable[str] = ()) -> str:
    """The text with plain line ends. Raises UnicodeDecodeError for bytes that are not text.

    Digits are the same in every code page, so a wrong guess can spoil a word but never a number.
    `expected_words` settle the guess where they occur.
    """
    text = _decode(content, expected_words)
    # A mark may be doubled or follow a pasted part; DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise UnicodeDecodeError("text", content[:1], 0, 1, "binary content")
    return re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text


def _decode(content: bytes, expected_words: Iterable[str]) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    head = content[:400]
    for encoding, zeros, others in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if zeros.count(0) > len(zeros) / 2 > others.count(0):
            return content.decode(encoding)
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.removeprefix(codecs.BOM_UTF8).decode(_code_page(content[:100_000], expected_words), "replace")


def _code_page(sample: bytes, expected_words: Iterable[str]) -> str:
    words = [word.casefold() for word in expected_words if not word.isascii()]
    readings = {page: sample.decode(page, "replace").casefold() for page in _CODE_PAGES + _OLDER_CODE_PAGES}
    hits = {page: sum(word in text for word in words) for page, text in readings.items()}
    best = max(hits, key=hits.__getitem__)
    # Lone accents and symbols are too little for statistics; whole words in another script are enough.
    if hits[best] or not re.search(rb"[\x80-\xff]{4}", sample):
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return guess.encoding if guess else best
