"""Writes the picture of a run to a file, whole or not at all."""

from collections.abc import Sequence

from ...engine.files import PATH_ERRORS
from ...engine.run import Run
from ...engine.writing import why_unwritten, write_whole
from ..content import Options
from ..watch import Watch
from .errors import UnwritableFile
from .formats import format_of


def save(
    run: Run,
    name: str,
    advice: Sequence[str],
    steps: range | None = None,
    watches: Sequence[Watch] = (),
) -> None:
    """Write the picture in the format that the extension names. Raises CannotSave."""
    options = Options(steps=steps, watches=tuple(watches), advice=advice, with_output=True)
    data = format_of(name)(run, options)
    try:
        write_whole(name, data)
    except PATH_ERRORS as error:
        raise UnwritableFile(why_unwritten(name, error)) from None
