"""What %lang, %state, %view, %limit and %seed choose."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from ..engine.dialect import Dialect
from ..engine.limits import Limits
from ..languages.registry import find_dialect
from .errors import quoted, suggestion
from .magics import MAGICS
from .parser import BadMagic, Magic

_LIMITS = ("steps", "seconds", "output")


@dataclass(frozen=True)
class Settings:
    dialect: Dialect[Any] | None = None
    state: str = "fresh"
    view: str = "full"
    limits: Limits = field(default_factory=Limits)
    seed: int | None = None

    def changed_by(self, magic: Magic) -> "Settings":
        argument = magic.argument
        if not argument:
            return self
        if magic.name == "lang":
            return replace(self, dialect=find_dialect(argument))
        if magic.name == "limit":
            return replace(self, limits=replace(self.limits, **_limits(argument)))
        if magic.name == "seed":
            return replace(self, seed=None if argument.lower() == "none" else integer(argument))
        choice = one_of(argument, MAGICS[magic.name].words)
        if magic.name == "view":
            return replace(self, view=choice)
        return self if choice == "reset" else replace(self, state=choice)

    def spelled(self, name: str) -> str:
        """A setting, as the magic that would choose it."""
        if name == "limit":
            values = (f"{each}={_spelled(getattr(self.limits, each))}" for each in _LIMITS)
            return f"%limit {' '.join(values)}"
        return f"%{name} {_spelled(getattr(self, name))}"


def _spelled(value: object) -> str:
    return "none" if value is None else str(value).removesuffix(".0")


def one_of(word: str, choices: tuple[str, ...]) -> str:
    if word.lower() not in choices:
        listed = f"{', '.join(choices[:-1])} or {choices[-1]}"
        raise BadMagic(f"{quoted(word)} is not {listed}.{suggestion(word.lower(), choices)}")
    return word.lower()


def integer(text: str) -> int:
    """Digits may be grouped, since the product prints them so."""
    if re.fullmatch(r"[-+]?([0-9]{1,3}([,_][0-9]{3}){1,30}|[0-9]{1,100})", text):
        return int(text.replace(",", ""))
    if power := re.fullmatch(r"([0-9]{1,20})[eE]([0-9]{1,2})", text):
        return int(power[1] + "0" * int(power[2]))
    raise BadMagic(f"{quoted(text)} is not a whole number.")


def count(text: str) -> int:
    if (number := integer(text)) < 0:
        raise BadMagic(f"{quoted(text)} is below 0.")
    return number


def _limits(argument: str) -> dict[str, Any]:
    limits: dict[str, Any] = {}
    for word in "=".join(part.strip() for part in argument.split("=")).split():
        name, equals, value = word.partition("=")
        if not equals:
            raise BadMagic(f"{quoted(word)} needs the form NAME=N, such as steps=1000.")
        name = one_of(name, _LIMITS)
        if value.lower() == "none":
            limits[name] = None
        elif name == "seconds" and re.fullmatch(r"[0-9]{0,20}\.[0-9]+", value):
            limits[name] = float(value)
        else:
            limits[name] = count(value)
    return limits
