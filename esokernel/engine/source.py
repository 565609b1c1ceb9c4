"""A program's text, as rows that remember the lines on which the user wrote them."""

from collections.abc import Sequence
from typing import NamedTuple

from .limits import MAX_SOURCE_BYTES
from .stops import SourceTooLarge


class Source(NamedTuple):
    lines: Sequence[str]
    numbers: Sequence[int]
    file_name: str | None = None

    @classmethod
    def from_text(cls, text: str, file_name: str | None = None) -> "Source":
        lines = split_lines(text)
        return cls.from_lines(lines, range(1, len(lines) + 1), file_name)

    @classmethod
    def from_lines(
        cls, lines: Sequence[str], numbers: Sequence[int], file_name: str | None = None
    ) -> "Source":
        """Drop the blank lines around the program, and read no-break spaces as spaces."""
        filled = range(len(lines))
        first = next((index for index in filled if lines[index].strip()), 0)
        end = next((index + 1 for index in reversed(filled) if lines[index].strip()), 0)
        kept = [line.replace("\xa0", " ") for line in lines[first:end]]
        return cls(kept, numbers[first:end], file_name)

    def without_first_line(self) -> "Source":
        return Source.from_lines(self.lines[1:], self.numbers[1:], self.file_name)

    def line(self, number: int) -> str:
        return self.lines[self.numbers.index(number)]

    @property
    def text(self) -> str:
        return "\n".join(self.lines)


def split_lines(text: str) -> list[str]:
    """Split at LF, CRLF and CR alone; str.splitlines would split at form feeds too."""
    size = len(text) if text.isascii() else len(text.encode("utf-8", "surrogatepass"))
    if size > MAX_SOURCE_BYTES:
        raise SourceTooLarge
    text = text.removeprefix("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n") if "\n" in text else [text]
