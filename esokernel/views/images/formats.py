"""The picture of a run in each format."""

import sys
from binascii import a2b_base64, b2a_base64
from collections.abc import Callable
from importlib import import_module

from ...engine.run import Run
from ...shipped import install_command
from ..content import Options
from ..html import Bundle, render
from ..picture import picture
from ..plain import plain_picture
from ..report import headline
from ..text import visible, without_surrogates
from .errors import MissingExtra, UnknownFormat
from .still import still, still_content, still_svg

Format = Callable[[Run, Options], bytes]

_SHARPNESS = 2  # a PNG's pixels for each CSS pixel
_LONGEST_PROGRAM = 500_000  # characters that a page offers to copy


def _svg(run: Run, options: Options) -> bytes:
    return still_svg(still_content(run, options)).encode()


def _png(run: Run, options: Options) -> bytes:
    from .raster import png

    return png(still(still_content(run, options)), _SHARPNESS)


def _gif(run: Run, options: Options) -> bytes:
    from .animation import animate
    from .gif import MOST_PIXELS, gif

    return gif(animate(run, options, MOST_PIXELS))


def _html(run: Run, options: Options) -> bytes:
    shown = picture(run, **vars(options))["text/html"]
    title = visible(f"{run.job.dialect.title}: {headline(run)}")
    program = without_surrogates("\n".join(run.job.source.lines))
    values = {"program": program[:_LONGEST_PROGRAM], "is_cut": len(program) > _LONGEST_PROGRAM}
    return render("images/page.html", title=title, picture=shown, **values).encode()


_FORMATS: dict[str, Format] = {".svg": _svg, ".png": _png, ".gif": _gif, ".html": _html}


def format_of(name: str) -> Format:
    """Raises CannotSave unless the file's extension names a format that works here."""
    extension = next(filter(name.lower().endswith, _FORMATS), None)
    if extension is None:
        raise UnknownFormat(f"cannot save {name}: its name must end in .svg, .png, .gif or .html.")
    if extension in (".png", ".gif"):
        if _in_browser():
            raise MissingExtra("PNG and GIF do not work in the browser. Save as .svg or .html.")
        _require_extra()
    return _FORMATS[extension]


def require_image_view() -> None:
    """Raises CannotSave if `image_view` would not work."""
    if not _in_browser():
        _require_extra()


def image_view(run: Run, options: Options) -> Bundle:
    """The still picture as a display with no HTML."""
    content = still_content(run, options)
    plain = {"text/plain": plain_picture(content, options, None)}
    if _in_browser():
        return {"image/svg+xml": still_svg(content), **plain}
    from .raster import png

    data = png(still(content), _SHARPNESS)
    return {"image/png": b2a_base64(data, newline=False).decode(), **plain}


def display_metadata(bundle: Bundle) -> dict[str, dict[str, int]]:
    """The width at which to show a PNG, which has twice as many pixels as that."""
    if "image/png" not in bundle:
        return {}
    width = int.from_bytes(a2b_base64(bundle["image/png"][:32])[16:20], "big")  # from its header
    return {"image/png": {"width": width // _SHARPNESS}}


def _in_browser() -> bool:
    return sys.platform == "emscripten"


def _require_extra() -> None:
    try:
        import_module(".raster", __package__)
    except ImportError as error:
        raise MissingExtra(
            f"PNG and GIF need the extra 'images' ({error}). "
            f"Install it with: {install_command('images')}"
        ) from None
