"""SVG into pixels. This module and gif.py need the extra `images`."""

import io
import math
import re
from importlib.metadata import distribution

import fontpkg_source_code_pro
from PIL import Image
from resvg_py import svg_to_bytes

from .blocks import Block

_MOST_PIXELS = 8_000_000
_FAMILY = fontpkg_source_code_pro.FAMILY
# Characters that our own fonts may lack. Only these are worth a slow search of the system's fonts.
_FOREIGN = re.compile("[^\0-\u017f\u2010-\u27bf]")
_FONT_FILES = [
    *sorted(map(str, fontpkg_source_code_pro.ROOT.rglob("*.ttf")), reverse=True),  # upright first
    # For the signs that Source Code Pro lacks, such as ↵ and ␣.
    str(distribution("ziafont").locate_file("ziafont/fonts/DejaVuSans.ttf")),
]


def rasterize(block: Block, zoom: float, background: str | None = None) -> Image.Image:
    svg = block.svg()
    png = svg_to_bytes(
        svg_string=svg,
        zoom=zoom,
        background=background,
        font_files=_FONT_FILES,
        skip_system_fonts=not _FOREIGN.search(svg),
        style_sheet=f"svg,text{{font-family:'{_FAMILY}'}}",
    )
    return Image.open(io.BytesIO(png))


def zoom_for(block: Block, most: float, most_pixels: int) -> float:
    return min(most, math.sqrt(most_pixels / (block.width * block.height)))


def png(block: Block, sharpness: int) -> bytes:
    """The file states its resolution, so that LaTeX and word processors know its size."""
    zoom, stream = zoom_for(block, sharpness, _MOST_PIXELS), io.BytesIO()
    rasterize(block, zoom, "white").convert("RGB").save(stream, "PNG", dpi=(96 * zoom, 96 * zoom))
    return stream.getvalue()
