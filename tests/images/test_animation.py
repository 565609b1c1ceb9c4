"""The GIF: what each frame says, and what its pixels show."""

import io
import re
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops, ImageSequence

import esokernel
from esokernel.views.content import Options, compose
from esokernel.views.images import gif
from esokernel.views.images.animation import animate
from esokernel.views.images.raster import rasterize
from esokernel.views.images.shots import choose_steps, take_shots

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
    assert lines[lines.index("tape") :] == ["tape", "2", "0", "Read", "3↵", "Printed", "3 "]
    assert len({(slide.block.width, slide.block.height) for slide in slides}) == 1


def test_a_long_run_opens_step_by_step_and_then_speeds_through_the_rest():
    slides = slides_of(COUNTDOWN, input="200\n")
    assert headlines(slides)[98:101] == [f"step {step} of 1,997" for step in (99, 100, 119)]
    assert headlines(slides)[-2:] == ["step 1,997 of 1,997", "halted after 1,997 steps"]
    assert ["Fast forward" in "".join(lines_of(slides[at])) for at in (99, 100)] == [False, True]
    assert "101 100 " in "".join(lines_of(slides[147]))
    assert sum(slide.milliseconds for slide in slides) < 30_000


@pytest.mark.parametrize("total", [0, 1, 200, 201, 250, 499, 500, 1_709, 10**12])
@pytest.mark.parametrize("asked", [None, range(7, 10**18)])
def test_the_chosen_steps_reach_from_the_first_to_the_last(total, asked):
    steps, first = choose_steps(total, asked, 200), asked.start if asked else 1
    assert steps == sorted(set(steps))
    if total - first < 200:
        assert steps == list(range(first, total + 1))
    else:
        assert (steps[0], steps[-1]) == (first, total)
        assert 100 <= len(steps) <= 200


def shots_of(source, steps, lang="eso2d", **options):
    run = esokernel.run(source, lang, **options)._run
    return take_shots(run, steps, compose(run, Options()).drawing.viewport)


def test_a_shot_has_the_cells_that_ran_since_the_one_before():
    shots = shots_of(COUNTDOWN, [1, 2, 6], input="3\n")
    assert [shot.trail for shot in shots] == [[], [], [(0, 2), (0, 3), (0, 4)]]
    assert [shot.output for shot in shots] == ["", "", "3 "]


def test_shots_far_apart_are_taken_at_one_cell_of_the_lap():
    steps = [1, 100_003, 200_007, 300_001, 400_000]
    shots = shots_of("99999>x.?v\n     ^   <\n        Q", steps, "labyrinth")
    assert len({shot.frame.visits[0].cursor.place for shot in shots[1:-1]}) == 1
    assert [round(shot.frame.step, -3) for shot in shots] == [0, *range(100_000, 400_001, 100_000)]
    assert shots[-1].frame.step == 400_000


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


def test_a_written_cell_shows_its_number_and_commands_point_at_it():
    slides = slides_of("99*01p01g1+01p@", "befunge93")[:-1]
    numbers = [
        [
            each
            for each in lines_of(slide)[: lines_of(slide).index("stack")]
            if each in ("81", "82")
        ][-1:]
        for slide in slides
    ]
    assert [numbers[at] for at in (5, 12, 13)] == [["81"], ["81"], ["82"]]
    pointing = [at for at, slide in enumerate(slides) if 'dasharray="5 4"' in slide.block.svg()]
    assert pointing == [5, 8, 13]


def test_the_register_and_the_lower_stacks_show():
    lines = lines_of(slides_of("123 1[5&;", "fish")[7])
    assert [each for each in ("stack", "register", "1 below") if each not in lines] == []


def test_a_large_grid_is_cut_down_to_where_the_cursor_goes():
    slides = slides_of("v" + " " * 300 + "#\n" + "\n".join(["v"] * 9 + ["@"]))
    assert slides[0].block.width < 1200


def test_the_window_follows_a_cursor_that_goes_far():
    slides = slides_of(",  " * 40 + "v\n" + " " * 120 + "@")
    assert slides[0].block.width < 1200
    for slide in slides[:-1]:
        [(x, _, _)] = [each for each in slide.block.shapes() if "rotate(" in each[2].shape[:400]]
        assert 0 <= x + 32 <= slide.block.width


def test_the_window_keeps_still_in_fast_forward():
    slides = slides_of("," * 99 + "\n@", max_steps=3_000)
    corners = [
        re.search(r'viewBox="[^"]*"', slide.block.svg().partition(".faint{")[2])
        for slide in slides[:-1]
    ]
    assert len({each[0] for each in corners[:70]}) > 1
    assert len({each[0] for each in corners[-70:]}) == 1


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


def test_a_colour_that_only_one_frame_has_is_kept():
    image = Image.open(io.BytesIO(gif.gif(slides_of("90g        @", "befunge93"))))
    image.seek(2)
    assert (0xA0, 0x5A, 0xF0) in [colour for _, colour in image.convert("RGB").getcolors()]


def test_frames_are_dropped_until_it_is_small_enough(monkeypatch):
    monkeypatch.setattr(gif, "_MOST_BYTES", 60_000)
    slides = slides_of(COUNTDOWN, input="3\n")
    data = gif.gif(slides)
    assert len(data) <= 60_000
    times = [
        frame.info["duration"] for frame in ImageSequence.Iterator(Image.open(io.BytesIO(data)))
    ]
    assert 1 < len(times) < len(slides)
    assert sum(times) == sum(slide.milliseconds for slide in slides)
