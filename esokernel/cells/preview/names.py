"""Finds the named programs that have been edited since they ran, whose checks test the old text."""

from collections.abc import Iterable, Mapping

from ..checks.models import names_given
from ..reader import parse_request
from ..request import Request
from ..state import Program, Settings


def changed_names(cells: Iterable[str], kept: Mapping[str, Program]) -> list[str]:
    """Where several cells give one name, it has changed only if none holds the kept program."""
    given, unchanged = set(), set()
    for text in cells:
        request = parse_request(text, Settings())
        for name in kept.keys() & names_given(request):
            given.add(name)
            if _holds(request, kept[name]):
                unchanged.add(name)
    return sorted(given - unchanged)


def _holds(request: Request, program: Program) -> bool:
    if any(line.name == "run" for line in request.cell.magics):
        return True  # its program is in a file, which the editor does not read
    if request.names_dialect and request.settings.dialect is not program.dialect:
        return False
    return request.source.text == program.source.text
