"""The size of a program, as `--max-size`, the picture and `Result.size` count it."""

from itertools import dropwhile

from .source import Source


def program_size(source: Source) -> int:
    """A program's characters and line breaks, without trailing spaces or its final `%#` lines.

    Those last comments are not counted, because a student may type above nbgrader's stub, which is
    such a comment.
    """
    rows = (line.rstrip() for line in reversed(source.lines))
    return len("\n".join(dropwhile(lambda row: row.lstrip()[:2] in ("", "%#"), rows)))
