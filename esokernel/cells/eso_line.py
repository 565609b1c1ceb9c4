"""The first line of a Python notebook's cell: `%%eso [LANG] [--out NAME]`."""

import keyword
import re
import unicodedata

from .errors import BadMagic, quoted

_OUT = re.compile(r"(?<!\S)--out(?:=|\s+|$)(.*)")


def split_eso_line(arguments: str) -> tuple[str, str | None]:
    """LANG, which may be empty or have spaces, and the text after `--out`, if that is there."""
    match = _OUT.search(arguments)
    if match is None:
        return arguments.strip(), None
    return arguments[: match.start()].strip(), match[1].strip()


def variable_name(text: str) -> str:
    """The name under which Python looks the variable up. Raises BadMagic if it is no name."""
    if not text:
        raise BadMagic("--out needs a variable's name, as in %%eso eso2d --out result.")
    if not text.isidentifier() or keyword.iskeyword(text):
        order = " The dialect comes before --out." if " " in text else ""
        raise BadMagic(f"--out needs a Python variable's name, and {quoted(text)} is none.{order}")
    return unicodedata.normalize("NFKC", text)
