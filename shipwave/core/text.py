"""Text files as editors and spreadsheets save them."""

import codecs

from shipwave.core.errors import InputError
from shipwave.core.files import PathLike, check_readable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: PathLike, what: str, max_bytes: int) -> str:
    path = check_readable(path, what, max_bytes)
    return decode_text(path.read_bytes(), f"{what} {path}")


def decode_text(data: bytes, what: str) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending as a newline.

    The code page is a guess, but numbers and keywords are ASCII in all of them.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding, errors="replace" if encoding == "cp1252" else "strict")
    except UnicodeDecodeError as error:
        raise InputError(f"The {what} is not valid {encoding} text. Save it again as UTF-8.") from error
    if "\0" in text:
        raise InputError(f"The {what} is not a text file. Check the path, or save it again as UTF-8.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return text.replace("\ufeff", "").rstrip("\x1a")


def _unmarked(data: bytes) -> str:
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
