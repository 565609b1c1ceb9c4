"""The name that a mistyped one was meant to be."""

from collections.abc import Iterable

# The share of two names' letters that must match. With less, unrelated names would pass.
_LIKENESS = 0.74
_SHORTEST_PREFIX = 3


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that is spelt most like the word, or else where one is the other's prefix."""
    import difflib  # only a mistake needs it

    word, names = word[:60].lower(), {name.lower(): name for name in known}
    alike = difflib.get_close_matches(word, names, n=1, cutoff=_LIKENESS)
    alike += [name for name in names if sorted(name) == sorted(word)]
    alike += [name for name in names if _begins(name, word) or _begins(word, name)]
    return names[alike[0]] if alike else None


def _begins(prefix: str, word: str) -> bool:
    return len(prefix.strip("%-")) >= _SHORTEST_PREFIX and word.startswith(prefix)
