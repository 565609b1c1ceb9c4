"""The size of a program, as `--max-size`, the picture and `Result.size` count it."""

from itertools import dropwhile

from .source import Source


def program_size(source: Source) -> int:
    """Its characters and line breaks, without trailing spaces or the `%#` lines at its end.

    Those last comments are free because a student may type above nbgrader's stub, which is one.
    """
    rows = (line.rstrip() for line in reversed(source.lines))
    return len("\n".join(dropwhile(lambda row: row.lstrip()[:2] in ("", "%#"), rows)))
