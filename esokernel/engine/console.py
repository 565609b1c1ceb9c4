"""Everything that passes between a machine and the world: input, output and random numbers.

Input is kept and random numbers are computed from a count, so a copy of a machine replays the same
run.
"""

import codecs
import re
from collections.abc import Callable, Sequence

from .stops import InputNeeded, LimitReached

Mark = tuple[int, int, int]  # how much had been read, written and drawn

_NO_LIMIT = 1 << 64
# surrogateescape marks each byte that is not valid UTF-8; we show it as that code point.
# ASCII is listed too, since `translate` is slow for what it does not find.
_STRAY_BYTES = {byte if byte < 0x80 else 0xDC00 + byte: byte for byte in range(0x100)}


class Input:
    """The input that has arrived so far, shared by all copies of a machine."""

    def __init__(self, text: str = "", *, ended: bool = True) -> None:
        self.data = bytearray()
        self.ended = ended
        self.add(text)

    def add(self, text: str) -> None:
        self.data += text.encode("utf-8", "surrogatepass")

    def answer(self, line: str | None) -> None:
        """Take a line that a user typed. None ends the input, and nothing comes after that."""
        if line is None:
            self.ended = True
        elif not self.ended:
            self.add(line + "\n")

    def text(self, start: int = 0, end: int | None = None) -> str:
        data = bytes(self.data[start:end])
        try:
            return data.decode("utf-8", "surrogatepass")
        except UnicodeDecodeError:
            return _decode_bytes(data, final=True)[0]


class Console:
    def __init__(self, input: Input, seed: int, max_output: int | None) -> None:
        self.input = input
        self.seed = seed
        self.max_output = max_output
        self.position = 0
        self.draws = 0
        self.printed = 0
        self.prints_bytes = False
        # Only the machine that is being run has these; a copy can neither wait nor be stopped.
        self.wait_for_input: Callable[[], None] | None = None
        self.poll: Callable[[], None] | None = None
        # The latest blocks of random numbers and tosses, and the draw at which each starts.
        self._numbers: Sequence[int] = ()
        self._tosses = b""
        self._first_number = self._first_toss = 0
        self._unfinished = b""
        self._texts: list[str] = []

    def copy(self) -> "Console":
        twin = Console(self.input, self.seed, self.max_output)
        twin.prints_bytes = self.prints_bytes
        twin.position, twin.draws, twin.printed = self.position, self.draws, self.printed
        twin._numbers, twin._first_number = self._numbers, self._first_number
        twin._tosses, twin._first_toss = self._tosses, self._first_toss
        twin._unfinished = self._unfinished
        return twin

    def catch_up(self, twin: "Console") -> None:
        """Take over what a copy has read, drawn and printed since it was made."""
        self.position, self.draws, self.printed = twin.position, twin.draws, twin.printed
        self._unfinished = twin._unfinished
        self._texts += twin._texts

    def same_state(self, other: "Console") -> bool:
        return self.position == other.position and self.draws == other.draws

    def read_line(self) -> str | None:
        """The next line without its ending, or None once the input has ended."""
        data, start = self.input.data, self.position
        while (end := data.find(10, start)) < 0 and not self.input.ended:
            self._wait()
        if end >= 0:
            self.position = end + 1
            try:
                return data[start:end].decode().removesuffix("\r")
            except UnicodeDecodeError:
                return self.input.text(start, end).removesuffix("\r")
        self.position = len(data)
        return self.input.text(start) or None

    def read_byte(self) -> int | None:
        while self.position >= len(self.input.data):
            if self.input.ended:
                return None
            self._wait()
        self.position += 1
        return self.input.data[self.position - 1]

    def read_character(self) -> str | None:
        """The next code point, or None once the input has ended."""
        start = self.position
        if (byte := self.read_byte()) is None or byte < 0xC0:
            return None if byte is None else chr(byte)
        self.position += 1 + (byte >= 0xE0) + (byte >= 0xF0)  # input arrives in whole characters
        return self.input.text(start, self.position)

    def read_match(self, pattern: bytes) -> bytes:
        """Read what a regular expression matches here, waiting for input that may lengthen it."""
        data, match = self.input.data, re.compile(pattern).match
        while True:
            found = match(data, self.position)
            end = found.end() if found else self.position
            if end < len(data) or self.input.ended:
                start, self.position = self.position, end
                return bytes(data[start:end])
            self._wait()

    def _wait(self) -> None:
        if self.wait_for_input is None:
            raise InputNeeded
        self.wait_for_input()

    def draw(self, bits: int) -> int:
        """The next random number of this many bits, up to 64."""
        index = self.draws - self._first_number
        if not 0 <= index < len(self._numbers):
            from .chance import numbers  # which most runs need not load

            self._numbers, self._first_number, index = numbers(self.seed, self.draws), self.draws, 0
        self.draws += 1
        return self._numbers[index] >> 64 - bits

    def toss(self) -> int:
        """The next random number from 0 to 3."""
        index = self.draws - self._first_toss
        if not 0 <= index < len(self._tosses):
            from .chance import tosses

            self._tosses, self._first_toss, index = tosses(self.seed, self.draws), self.draws, 0
        self.draws += 1
        return self._tosses[index]

    @property
    def room(self) -> int:
        """How many characters or bytes can surely be written without reaching the limit."""
        if self.max_output is None:
            return _NO_LIMIT
        return max(0, self.max_output - self.printed - len(self._unfinished))

    def write(self, text: str) -> None:
        if self.prints_bytes and (self._unfinished or not text.isascii()):
            text, self._unfinished = _decode_bytes(self._unfinished + text.encode("latin-1"))
        printed = self.printed + len(text)
        if self.max_output is not None and printed > self.max_output:
            self._texts.append(text[: self.max_output - self.printed])
            self.printed, self._unfinished = self.max_output, b""
            raise LimitReached("output", f"{self.max_output:,} characters")
        self.printed = printed
        self._texts.append(text)

    def close(self) -> None:
        """Print the bytes of a character that the program never finished."""
        unfinished, self._unfinished = self._unfinished, b""
        # Print each byte as the code point of the same number, encoded as UTF-8 for `write`.
        self.write(unfinished.decode("latin-1").encode().decode("latin-1"))

    def mark(self) -> Mark:
        return self.position, len(self._texts), self.draws

    def since(self, mark: Mark) -> tuple[str, str, bool]:
        """What was read and printed since the mark, and whether a random number was drawn."""
        position, writes, draws = mark
        read = self.input.text(position, self.position) if self.position > position else ""
        return read, "".join(self._texts[writes:]), self.draws > draws

    def withdraw(self) -> str:
        """Take back what was printed since the output was last taken, to print it later."""
        text = self.take_output()
        self.printed -= len(text)
        return text

    def take_output(self) -> str:
        """What was printed since the last call."""
        return "".join(self.take_writes())

    def take_writes(self) -> list[str]:
        """Like `take_output`, but with one string for each write."""
        texts, self._texts = self._texts, []
        return texts


def _decode_bytes(data: bytes, *, final: bool = False) -> tuple[str, bytes]:
    try:
        text, used = codecs.utf_8_decode(data, "strict", final)
    except UnicodeDecodeError:
        text, used = codecs.utf_8_decode(data, "surrogateescape", final)
        text = text.translate(_STRAY_BYTES)
    return text, data[used:]
