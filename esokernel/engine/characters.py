"""Names for characters, and the lookalikes that word processors put in place of plain ones."""

import unicodedata

_NAMES = {
    " ": "a space",
    "\t": "a tab",
    "\0": "a NUL",
    "\x1b": "an escape character",
    "\ufeff": "a byte-order mark",
    **{quote: f"a curly quote ({quote})" for quote in "‘’“”"},
}
_LOOKALIKES = {
    "-": "‐‑‒–—―−",
    '"': "“”„«»",
    "'": "‘’´",
    "`": "‘’´'",
    "*": "×∗•",
    "/": "÷",
    "|": "¦│",
    "^": "ˆ↑",
    "v": "↓∨",
    "V": "↓∨",
    "<": "←‹",
    ">": "→›",
    "~": "˜∼",
    ".": "…·",
}


def describe(character: str) -> str:
    """A character as a message should name it."""
    if character in _NAMES:
        return _NAMES[character]
    if character.isascii() and character.isprintable():
        return f'"{character}"' if character == "'" else f"'{character}'"
    code = f"U+{ord(character):04X}"
    name = unicodedata.name(character, "").lower()
    if not name:
        return f"the character {code}"
    shown = f"{character}, " if character.isprintable() else ""
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name} ({shown}{code})"


def likely_meant(character: str) -> list[str]:
    guesses = [plain for plain, fancy in _LOOKALIKES.items() if character in fancy]
    guesses += [unicodedata.normalize("NFKC", character), character.swapcase()]
    return [*guesses, " "] if unicodedata.category(character) == "Zs" else guesses
