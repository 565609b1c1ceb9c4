"""`--for NAME=VALUES`: the values of a check's variables, and `{NAME}` in its other options."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ...views.text import clipped
from ..errors import BadMagic, quoted

MOST_CASES = 10_000
_MOST_VARIABLES = 100
_LONGEST_VALUE = 1_000_000
REFERENCE = re.compile(r"\{(\w+)\}")

_NUMBERS = re.compile(r"\s*([-+]?[0-9]{1,100})\s*\.\.\s*([-+]?[0-9]{1,100})\s*")
_LETTERS = re.compile(r"([a-z])\.\.([a-z])|([A-Z])\.\.([A-Z])")
_MISTYPED_RANGE = re.compile(r"[-+]?[0-9][0-9.]*\.\..*|[^.]*\.\.+[-+]?[0-9].*")


class Variable(NamedTuple):
    name: str
    values: str  # as written. They may refer to an earlier variable, as in b=1..{a}

    @classmethod
    def parse(cls, text: str) -> "Variable":
        name, _, values = text.partition("=")
        if not (name.isidentifier() and values):
            raise BadMagic(
                f"--for takes a name and its values, as in n=1..10 or w=cat,dog, "
                f"and not {quoted(text)}."
            )
        return cls(name, values)


def substitute(text: str, values: Mapping[str, str]) -> str:
    """Braces around anything but a variable's name are text."""
    if not values:
        return text
    if sum(len(values.get(name, "")) for name in REFERENCE.findall(text)) > _LONGEST_VALUE:
        raise BadMagic(f"--for makes a value of more than {_LONGEST_VALUE:,} characters.")
    return REFERENCE.sub(lambda match: values.get(match[1], match[0]), text)


def label_of(values: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={clipped(value, 60)}" for name, value in values.items())


def combinations(variables: Sequence[Variable]) -> Iterator[dict[str, str]]:
    """The values for each case, with the last variable changing fastest."""
    found: Iterator[dict[str, str]] = iter([{}])
    for variable in variables:
        found = _extended(found, variable)
    return found


def count_cases(variables: Sequence[Variable]) -> int:
    """Raises BadMagic if the variables or their values are wrong."""
    names = [variable.name for variable in variables]
    if len(names) > _MOST_VARIABLES:
        raise BadMagic(f"a line takes at most {_MOST_VARIABLES} --for options.")
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise BadMagic(f"--for gives {quoted(twice)} twice. List all its values in one --for.")
    cases = sum(1 for _ in islice(combinations(variables), MOST_CASES + 1))
    if cases > MOST_CASES:
        raise BadMagic(f"--for makes more than {MOST_CASES:,} cases, the most for one line.")
    return cases


def _extended(earlier: Iterator[dict[str, str]], variable: Variable) -> Iterator[dict[str, str]]:
    for values in earlier:
        for value in _expand(substitute(variable.values, values)):
            yield {**values, variable.name: value}


def _expand(values: str) -> Iterator[str]:
    if re.search(r"\.\.[-+]?[0-9]{1,3},0[0-9]{2}\b", values):
        raise BadMagic(f"a comma separates values, so write the range {quoted(values)} with none.")
    for item in values.split(","):
        if match := _NUMBERS.fullmatch(item):
            yield from map(str, _from_to(int(match[1]), int(match[2]), item))
        elif _LETTERS.fullmatch(item):
            yield from map(chr, _from_to(ord(item[0]), ord(item[-1]), item))
        elif _MISTYPED_RANGE.fullmatch(item):
            raise BadMagic(f"{quoted(item)} is not a range of whole numbers, such as 1..10.")
        else:
            yield item


def _from_to(first: int, last: int, written: str) -> range:
    if first > last:
        raise BadMagic(f"the range {quoted(written)} is empty. Put the smaller end first.")
    return range(first, last + 1)
