"""The steps that are replayed for the picture."""

import random
import tracemalloc

import pytest
from programs import DIALECTS

import esokernel
from esokernel.languages.registry import find_dialect
from esokernel.views.memory import memory_views
from esokernel.views.recording import record


def frames_of(source, lang, **options):
    recordings = record(esokernel.run(source, lang, **options)._run, None)
    return [frame for recording in recordings for frame in recording.frames]


def test_a_long_run_is_recorded_at_both_ends():
    frames = frames_of(",}", "eso2d", max_steps=5000)
    assert [frame.step for frame in frames] == [*range(1, 2001), *range(4961, 5001)]


def test_each_frame_has_the_memory_after_its_step():
    summaries = [frame.memory[0].summary for frame in frames_of(", }}0{:@", "eso2d", input="\0a")]
    assert summaries == ["[1]", "[1]", "1 [0]", "1 0 [0]", "1 0 [5]", "1 [0] 5", *["1 [0] 97"] * 2]


def test_a_character_left_unfinished_is_printed_by_the_last_step():
    frames = frames_of("?:x", "plunge", input="é")
    assert [frame.output for frame in frames] == ["", "", "Ã"]
    assert frames[-1].visits[0].printed == "Ã"


def test_frames_do_not_keep_long_arrays():
    run = esokernel.run('"a"' + ".&" * 20 + ")" * 40 + "Q", "labyrinth-zig")._run
    tracemalloc.start()
    try:
        (recording,) = record(run, range(44, 84))
        kept, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert len(recording.frames[-1].visits[0].after.accumulator) == 2**20 - 40
    assert kept < 5_000_000


@pytest.mark.parametrize("lang", DIALECTS)
def test_each_frames_memory_is_the_machines_after_that_step(lang):
    dialect, chance = find_dialect(lang), random.Random(0)
    commands = [*dialect.commands, *"12" * 9 * dialect.has_stack]
    checked = 0
    for _ in range(60):
        source = "\n".join("".join(chance.choices(commands, k=30)) for _ in range(3))
        run = esokernel.run(source, lang, input="7\n" * 9, seed=1, max_steps=40)._run
        machine = run.history.at(0)
        for frame in (frame for recording in record(run, None) for frame in recording.frames):
            machine.step()
            assert frame.memory == memory_views(machine), (source, frame.step)
            checked += 1
    assert checked > 50
