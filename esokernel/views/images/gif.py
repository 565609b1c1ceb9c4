"""Slides as a GIF.

Most shapes are on many slides, so each is drawn once and then pasted. All frames share one
palette, which lets Pillow store only the pixels that differ from the frame before.
"""

import io
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import chain
from math import dist
from typing import Any

from PIL import Image

from .animation import Slide
from .blocks import Block
from .raster import rasterize, zoom_for

MOST_PIXELS = 150_000_000  # of all frames together
_MOST_BYTES = 1_900_000
_MOST_FRAME_PIXELS = 1_500_000
_ZOOM = 1.5
_SHORTEST = 20  # milliseconds; browsers slow a shorter frame down
_COLOURS = 255  # the palette's last entry marks a pixel that is unchanged
_SHAPE_WEIGHT = 1_000  # a shape's main colour counts as this many pixels
# Pillow rounds a colour before it looks it up, so palette entries must be this far apart.
_ALIKE = 11


def gif(slides: Sequence[Slide]) -> bytes:
    """A GIF that would be too large is made again with half the frames, each twice as long."""
    most_pixels = min(_MOST_FRAME_PIXELS, MOST_PIXELS // len(slides))
    frames = _frames(slides, zoom_for(slides[0].block, _ZOOM, most_pixels))
    times = [max(_SHORTEST, round(slide.milliseconds, -1)) for slide in slides]
    while len(data := _encode(frames, times)) > _MOST_BYTES and len(frames) > 1:
        kept = range(len(frames))[::-2][::-1]  # the last one stays
        frames, times = (
            [frames[at] for at in kept],
            [sum(times[max(0, at - 1) : at + 1]) for at in kept],
        )
    return data


def _frames(slides: Sequence[Slide], zoom: float) -> list[Image.Image]:
    drawn = cache(partial(rasterize, zoom=zoom))

    def pasted(block: Block) -> Image.Image:
        frame = Image.new("RGB", (round(block.width * zoom), round(block.height * zoom)), "white")
        for x, y, shape in block.shapes():
            if shape.width:
                frame.paste(drawn(shape), (round(x * zoom), round(y * zoom)), drawn(shape))
        return frame

    shapes = {shape: 0 for slide in slides for _, _, shape in slide.block.shapes() if shape.width}
    samples = [pasted(slides[at].block) for at in (0, len(slides) // 2, -1)]
    palette = _palette(samples, map(drawn, shapes))
    return [
        pasted(slide.block).quantize(palette=palette, dither=Image.Dither.NONE) for slide in slides
    ]


def _palette(samples: Sequence[Image.Image], shapes: Iterable[Image.Image]) -> Image.Image:
    """The commonest colours, exactly. Pillow's own choice averages them, which stains the tints.

    A shape that is on none of the sample frames still gets its main colour.
    """
    counts: Counter[tuple[int, ...]] = Counter()
    for sample in samples:
        colours: Any = sample.getcolors(sample.width * sample.height)
        counts.update({colour: count for count, colour in colours})
    for shape in shapes:
        colours = shape.getcolors(shape.width * shape.height)
        if opaque := [(count, colour[:3]) for count, colour in colours if colour[3] == 255]:
            counts[max(opaque)[1]] += _SHAPE_WEIGHT
    chosen: list[tuple[int, ...]] = []
    for colour, _ in counts.most_common():
        if len(chosen) < _COLOURS and all(dist(colour, other) > _ALIKE for other in chosen):
            chosen.append(colour)
    palette = Image.new("P", (1, 1))
    palette.putpalette(bytes(chain.from_iterable(chosen)))
    return palette


def _encode(frames: Sequence[Image.Image], times: Sequence[float]) -> bytes:
    stream = io.BytesIO()
    frames[0].save(
        stream, "GIF", save_all=True, append_images=frames[1:], duration=list(times), loop=0
    )
    return stream.getvalue()
