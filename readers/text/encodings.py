"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from readers.errors import InputError
from readers.limits import LONGEST_LINE

CHUNK_BYTES = 2**21

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A listing that was captured from a terminal may carry its codes for colour and for clearing a line.
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")


def wide_encoding(head: bytes) -> str | None:
    """Return the UTF-16 or UTF-32 codec that a file's first bytes show, if they show one."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:512:2], head[1:512:2]
    for zeros, letters, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if len(zeros) > 3 and zeros.count(0) > 0.8 * len(zeros) and 0 not in letters:
            return name
    return None


def _looks_chinese(sample: bytes) -> bool:
    # Accented Latin letters often form valid GBK too, but rarely whole words of common characters.
    try:
        text = sample.decode("gbk")
    except UnicodeDecodeError:
        return False
    wide = re.sub(r"[\x00-\x7f]", "", text)
    common = len(wide.encode("gb2312", "ignore")) // 2
    return common >= 0.9 * len(wide) and re.search(r"[\u4e00-\u9fff]{2}", text) is not None


def _code_page(data: bytes) -> str:
    """Pick a legacy encoding. Only names and titles depend on it: numbers are ASCII in all of them."""
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])
    if _looks_chinese(sample):
        return "gbk"
    # Ł, ą, ś, ź and their like are symbols in cp1252, which do not stand beside letters.
    if re.search(rb"[A-Za-z][\xa3\xb3\xb9\x9c\x9f\xbf\xea][A-Za-z\x80-\xff]|[\xa3\xaf\x8c][A-Za-z]", sample):
        return "cp1250"
    # A few accents fit several pages. Czech and Russian show in ř, ě, š, ž, ť and in runs of such bytes.
    if not re.search(rb"[\x8d\x8f\x9d]|\xf8[\xed\xe1]|[a-z][\x9a\x9e]|\xec[a-z]|[\xc0-\xff]{3}", sample):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=["cp1252", "cp1250", "cp1251"]).best()
    return best.encoding if best else "cp1252"


def _plain_ends(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n")
    # Copying in text mode can double the CR.
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _tidy(text: str) -> str:
    if not text.isascii():
        text = text.replace("\ufeff", "").replace("\u2212", "-").replace("\u00a0", " ").replace("\u202f", " ")
    return _plain_ends(_COLOUR_CODE.sub("", text) if "\x1b" in text else text)


def decode_head(head: bytes) -> str:
    """Return the text of a file's first bytes, or "" if they are not text."""
    if wide := wide_encoding(head):
        return _tidy(head.decode(wide, "replace"))
    # A binary .frd begins with lines of text, so only the very start has to be free of NULs.
    if b"\0" in head[:64]:
        return ""
    head = head.partition(b"\0")[0]
    try:
        return _tidy(codecs.getincrementaldecoder("utf-8")().decode(head))
    except UnicodeDecodeError:
        return _tidy(head.decode(_code_page(head[: head.rfind(b"\n") + 1] or head), "replace"))


def _utf8_pieces(path: Path) -> Iterator[bytes]:
    """Yield the file in pieces, with wide encodings turned into UTF-8 so that a line end is one byte."""
    with path.open("rb") as file:
        wide = wide_encoding(file.read(512))
        file.seek(0)
        decoder = codecs.getincrementaldecoder(wide)() if wide else None
        try:
            while piece := file.read(CHUNK_BYTES):
                yield decoder.decode(piece).encode() if decoder else piece
            if decoder:
                decoder.decode(b"", final=True)
        except UnicodeError:
            raise InputError(f"{path}: the {wide} text is damaged or cut off. Save it again.") from None


def _whole_lines(path: Path) -> Iterator[bytes]:
    # Each piece waits for the next, so that an unended last line comes with the lines before it.
    lines = rest = b""
    for piece in _utf8_pieces(path):
        data = rest + piece
        end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
        rest = data[end:]
        if len(rest) > LONGEST_LINE:
            raise InputError(f"{path}: a line is over {LONGEST_LINE >> 20} MB long, so this is not a table.")
        if end:
            if lines:
                yield lines
            lines = data[:end]
    if last := lines + rest.rstrip(b"\x1a"):
        yield last


def text_chunks(path: Path) -> Iterator[tuple[int, str]]:
    """Yield (number of the first line, a few MB of whole lines ended by LF). The last may lack its LF."""
    line, code_page = 1, None
    for data in _whole_lines(path):
        try:
            text = data.decode()
        except UnicodeDecodeError:
            code_page = code_page or _code_page(data)
            text = data.decode(code_page, "replace")
        text = _tidy(text)
        yield line, text
        line += text.count("\n")
