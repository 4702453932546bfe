"""The bytes of a file, and its text whatever the encoding and line ends."""

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path

from salmonrun.core.errors import DataError, UsageError
from salmonrun.core.findings import Finding, Severity
from salmonrun.inputs import limits

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_GZIP_MARK = b"\x1f\x8b"
_END_OF_FILE_MARK = "\x1a"
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
# Western text seldom has three accented letters in a row. Other scripts nearly always do.
_OTHER_SCRIPT = re.compile(r"[^\x00-\x7f]{3}")


def unreadable(
    file: str, message: str, line: int | None = None, check_name: str = "unreadable_file"
) -> DataError:
    """The error for a file that cannot be read at all."""
    finding = Finding("error", check_name, message, file=file, line=line)
    return DataError(f"{file} cannot be read.", [finding])


def too_large(file: str, what: str, limit: int) -> DataError:
    message = f"The file has over {limit:,} {what}, which is the limit. Split it, or remove "
    return unreadable(file, message + "what is not data.", check_name="file_too_large")


def read_text(path: Path) -> str:
    """The text of a file, in which every line end is a line feed."""
    return decode(read_bytes(existing(path), str(path)), str(path))[0]


def existing(path: Path) -> Path:
    if not path.exists() or path.is_dir():
        raise UsageError(f"There is no file {path}.")
    return path


def read_bytes(path: Path, file: str) -> bytes:
    """The content of a file, unpacked if it is gzip. `file` is its name in messages."""
    try:
        if path.stat().st_size > limits.MAX_FILE_BYTES:
            raise too_large(file, "bytes", limits.MAX_FILE_BYTES)
        data = path.read_bytes()
    except OSError as error:
        advice = "Close it if another program has it open."
        raise unreadable(file, f"The file cannot be opened: {error.strerror}. {advice}") from None
    return _gunzip(data, file) if data.startswith(_GZIP_MARK) else data


def _gunzip(data: bytes, file: str) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            # Measure before unpacking for good, so that a refusal costs no memory.
            while stream.read(1 << 20):
                if stream.tell() > limits.MAX_FILE_BYTES:
                    raise too_large(file, "bytes when unpacked", limits.MAX_FILE_BYTES)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error):
        raise unreadable(file, "The gzip file is damaged or cut short.") from None


def decode(data: bytes, file: str, encoding: str | None = None) -> tuple[str, list[Finding]]:
    """Text with line feeds for line ends, and a note if its encoding had to be assumed.

    A byte-order mark decides; then UTF-8, where the bytes are valid as that; then `encoding`,
    which is Windows-1252 unless given.
    """
    wide = wide_encoding(data)
    findings: list[Finding] = []
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide or b"\0" in data:
            raise _not_text(file) from None
        text, findings = _decode_by_line(data.removeprefix(codecs.BOM_UTF8), file, encoding)
    if "\0" in text:
        raise _not_text(file, text.count("\n", 0, text.index("\0")) + 1)
    # Marks also turn up in the middle of files that were joined end to end.
    text = text.replace("\ufeff", "").removesuffix(_END_OF_FILE_MARK)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, findings


def _not_text(file: str, line: int | None = None) -> DataError:
    return unreadable(file, "The file is damaged, or is not text. Save it again as CSV.", line)


def wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Latin letters in UTF-16 have a zero as every other byte.
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _decode_by_line(data: bytes, file: str, encoding: str | None) -> tuple[str, list[Finding]]:
    """Lines that are valid UTF-8 stay so: a file may have been added to by two programs."""
    lines = []
    findings: list[Finding] = []
    for number, line in enumerate(data.splitlines(), start=1):
        try:
            lines.append(line.decode("utf-8"))
        except UnicodeDecodeError:
            lines.append(_decode_legacy(line, file, number, encoding))
            if not encoding and not findings:
                findings.append(_assumed_encoding(file, number, lines[-1]))
    return "\n".join([*lines, ""]), findings


def _decode_legacy(line: bytes, file: str, number: int, encoding: str | None) -> str:
    try:
        if encoding:
            return line.decode(encoding)
        return _NOT_UTF8.sub(
            lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252"),
            line.decode("utf-8", "surrogateescape"),
        )
    except UnicodeDecodeError:
        message = (
            f"The text is neither UTF-8 nor {encoding or 'Windows-1252'}. Save it as CSV UTF-8, or "
            'name its encoding under [input] in salmonrun.toml, such as encoding = "mac_roman".'
        )
        raise unreadable(file, message, number, "unknown_encoding") from None


def _assumed_encoding(file: str, number: int, line: str) -> Finding:
    first = next(index for index, letter in enumerate(line) if not letter.isascii())
    message = (
        "The file is not UTF-8, so it was read as Windows-1252. If its letters look wrong, set "
        "encoding under [input] in salmonrun.toml."
    )
    sample = line[max(first - 12, 0) : first + 12]
    severity: Severity = "warning" if _OTHER_SCRIPT.search(line) else "note"
    return Finding(severity, "assumed_encoding", message, file=file, line=number, value=sample)
