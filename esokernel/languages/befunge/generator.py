"""Pushes a text's bytes, the last one first, along rows that snake down. A loop prints them."""

import re

from esokernel.plugin import Unprintable, code_points

_ROW = 78  # cells between the arrows at its ends
_LOOP = ">:#,_@"  # prints until it meets a 0
# nbgrader finds markers such as BEGIN SOLUTION anywhere in a line. So a string is split inside each
# marker, whether it is written forward or backward.
_PIECE = re.compile(r"(?:(?!(?<=BEGIN) |(?<=END) |(?<= )(?:NIGEB|DNE))[ !#-~])+| |NI|DN|.", re.S)


def generate(text: str, most_rows: int | None = None) -> str:
    code_points(text)
    backward = text.encode()[::-1].decode("latin-1")
    pushes = [_push(piece) for piece in _PIECE.findall(backward)]
    ending = "," * len(backward) + "@"
    if len(ending) > len(_LOOP) + 1:
        pushes, ending = ["0", *pushes], _LOOP
    if len(line := "".join(pushes) + ending) <= _ROW + 2:
        return line
    rows = _rows(pushes)
    if len(rows) % 2 == 0 or len(rows[-1] + ending) > _ROW + 1:  # the loop needs a rightward row
        rows += [""] * (1 + len(rows) % 2)
    if most_rows and len(rows) > most_rows:
        raise Unprintable(f"This text does not fit in {most_rows} rows. Use befunge93-wide.")
    lines = [
        f"v{row[::-1]:>{_ROW}}<" if number % 2 else f">{row:{_ROW}}v"
        for number, row in enumerate(rows[:-1])
    ]
    return "\n".join([*lines, f">{rows[-1]}{ending}"])


def _push(piece: str) -> str:
    if " " <= piece[0] <= "~" and piece != '"':
        return f'"{piece}"'
    return _number(ord(piece) or 256)  # 256 prints as a NUL, but does not end the loop as 0 would


def _number(number: int) -> str:
    if number <= 18:
        return str(number) if number <= 9 else f"9{number - 9}+"
    nines, rest = divmod(number, 9)
    return f"{_number(nines)}9*" + (f"{rest}+" if rest else "")


def _rows(pushes: list[str]) -> list[str]:
    rows = [""]
    for push in pushes:
        while len(push) > (room := _ROW - len(rows[-1])):
            if push[0] == '"' and room > 2:  # a string is closed, and opened again on the next row
                rows[-1] += push[: room - 1] + '"'
                push = '"' + push[room - 1 :]
            rows.append("")
        rows[-1] += push
    return rows
