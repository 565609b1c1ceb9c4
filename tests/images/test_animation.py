"""The GIF: what each frame says, and what its pixels show."""

import io
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops, ImageSequence

import esokernel
from esokernel.views.content import Options
from esokernel.views.images import gif, moving_grid
from esokernel.views.images.animation import animate
from esokernel.views.images.raster import rasterize

COUNTDOWN = "$>*_`v\n ^   <\n    @"


def slides_of(source, lang="eso2d", steps=None, **options):
    run = esokernel.run(source, lang, **options)._run
    return animate(run, Options(steps=steps), gif.MOST_PIXELS)


def lines_of(slide):
    texts = ElementTree.fromstring(slide.block.svg()).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(each.itertext()) for each in texts]


def headlines(slides):
    return [lines_of(slide)[2] for slide in slides]


def test_a_slide_has_its_step_with_the_output_and_memory_so_far():
    slides = slides_of(COUNTDOWN, input="3\n")
    assert headlines(slides) == [
        *(f"step {step} of 27" for step in range(1, 28)),
        "halted after 27 steps",
    ]
    lines = lines_of(slides[4])
    assert "`  Head down if the accumulator is 0. It is 2: straight on." in lines
    assert lines[lines.index("Printed") :][:4] == ["Printed", "3 ", "tape", "2"]
    assert len({(slide.block.width, slide.block.height) for slide in slides}) == 1


def test_a_long_run_shows_its_first_steps_and_its_ending():
    slides = slides_of(COUNTDOWN, input="200\n")
    assert headlines(slides)[-2:] == ["step 200 of 1,997", "halted after 1,997 steps"]
    assert sum(slide.milliseconds for slide in slides) < 30_000


@pytest.mark.parametrize(
    ("steps", "first", "last"),
    [
        (range(20, 31), "step 20 of 1,997", "step 30 of 1,997"),
        (range(5, 1501), "step 5 of 1,997", "step 1,500 of 1,997"),
        (range(1990, 10**12), "step 1,990 of 1,997", "halted after 1,997 steps"),
        (range(5000, 5001), "halted after 1,997 steps", "halted after 1,997 steps"),
    ],
)
def test_it_covers_the_trace_range(steps, first, last):
    slides = slides_of(COUNTDOWN, steps=steps, input="200\n")
    assert headlines([slides[0], slides[-1]]) == [first, last]
    assert len(slides) <= 200


def test_a_range_starts_with_what_was_printed_before_it():
    assert "3 2 " in lines_of(slides_of(COUNTDOWN, steps=range(15, 17), input="3\n")[0])


def test_the_last_slide_has_the_error():
    assert "'+' is not a command. Add 1 with ','." in lines_of(slides_of("2#+#@")[-1])


def test_a_cell_changes_at_the_step_that_rewrites_it():
    slides = slides_of("81-0-9e---", "labyrinth-zig")
    assert ["Q" in lines_of(slide) for slide in slides] == [False] * 6 + [True] * 5


def test_a_grid_that_keeps_changing_gets_fewer_frames(monkeypatch):
    monkeypatch.setattr(moving_grid, "_MOST_REDRAWN", 1)
    slides = slides_of("65-0-0e65-0-1e65-0-2eQ", "labyrinth-zig", steps=range(1, 22))
    assert headlines(slides) == ["step 1 of 22", "step 21 of 22"]


def test_a_large_grid_is_cut_down_to_where_the_cursor_goes():
    slides = slides_of("v" + " " * 300 + "#\n" + "\n".join(["v"] * 9 + ["@"]))
    assert slides[0].block.width < 1200


def test_each_frame_shows_its_slide():
    slides = slides_of(COUNTDOWN, input="1\n")
    image = Image.open(io.BytesIO(gif.gif(slides)))
    assert (image.n_frames, image.info["loop"]) == (len(slides), 0)
    for slide, frame in zip(slides, ImageSequence.Iterator(image), strict=True):
        shown = frame.convert("RGB")
        assert shown.getpixel((8, 100)) == (255, 255, 255)
        # Shapes are pasted at whole pixels, so compare blurred.
        exact = rasterize(slide.block, 1.5, "white").convert("RGB").resize(shown.size)
        difference = ImageChops.difference(shown.reduce(8), exact.reduce(8)).convert("L")
        assert difference.getextrema()[1] < 30


def test_frames_are_dropped_until_it_is_small_enough(monkeypatch):
    monkeypatch.setattr(gif, "_MOST_BYTES", 60_000)
    data = gif.gif(slides_of(COUNTDOWN, input="3\n"))
    assert len(data) <= 60_000
    assert 1 < Image.open(io.BytesIO(data)).n_frames < 28
