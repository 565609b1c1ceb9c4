"""The line about a step, and the debugger's view, which shows it for the next one."""

import re

import pytest

import esokernel
from esokernel.views.debugger import DebuggerView, Scene


def machine_at(step, source, lang, **options):
    run = esokernel.run(source, lang, input="7\n", **options)._run
    return run.job.dialect, run.history.at(step)


def next_step(dialect, machine):
    shown = DebuggerView(dialect).show(Scene(machine, None, "paused", "paused"))
    return re.findall("^Next: (.*)", shown["text/plain"], re.MULTILINE)


@pytest.mark.parametrize(
    ("source", "lang", "step", "ending"),
    [
        (",,`@", "eso2d", 2, "`  Head down if the accumulator is 0. It is 2: straight on."),
        ("`\n@", "eso2d", 0, "It is 0: down."),
        (",=@@", "eso2d", 1, "It is 1: over the next cell."),
        ("0@", "eso2d", 0, "0  Add 5. The accumulator becomes 5."),
        ("$@", "eso2d", 0, 'It reads "7↵". The accumulator becomes 7.'),
        ("+++-", "pom", 3, 'It is 3: prints "‹3›".'),
        ("v\n@", "eso2d", 0, "v  Head down."),
        ("!", "eso2d", 0, "!  Not a command: '!'."),
        ('"Q"pQ', "labyrinth", 1, "Q  Part of a string."),
        ("2-3+Q", "labyrinth", 3, "The top becomes 5."),
        ("5-0?Q\n   Q", "labyrinth", 3, "It is 0: down."),
        ("1,Q", "labyrinth", 1, "The stack becomes empty."),
        ("-v\nQ-Q", "lb", 2, "It goes left, and a child goes right."),
        ("3zQ", "labyrinth", 2, "Asleep."),
        ("-", "labyrinth", 1, "Off the grid."),
    ],
)
def test_a_line_gives_the_help_and_what_comes_of_it(source, lang, step, ending):
    (line,) = next_step(*machine_at(step, source, lang))
    assert line.endswith(ending)


def test_each_minotaur_has_a_line():
    lines = next_step(*machine_at(6, "---v\nQN2-3NQ", "lb"))
    assert [(line[:13], line[-12:]) for line in lines] == [
        ("Minotaur 1: N", 'prints "2↵".'),
        ("Minotaur 2: N", 'prints "3↵".'),
    ]


def test_the_debugger_looks_ahead_without_moving_and_names_its_cells():
    dialect, machine = machine_at(1, "0*@", "eso2d")
    view, scene = DebuggerView(dialect), Scene(machine, None, "paused", "paused", notes=["A note"])
    live, still = view.show(scene), view.show(scene, live=False)
    assert (machine.steps, machine.console.printed) == (1, 0)
    assert live["text/plain"].splitlines()[-3:] == [
        'Next: *  Print in decimal, then a space. It is 5: prints "5 ".',
        "tape: [5]",
        "A note",
    ]
    assert re.findall('data-place="(.*?)"', live["text/html"]) == ["0,0", "0,1", "0,2"]
    assert "data-place" not in still["text/html"]


def grid_size(shown):
    """The rows and columns of cells that can be clicked."""
    places = re.findall(r'data-place="(\d+),(\d+)"', shown["text/html"])
    return tuple(max(map(int, axis)) + 1 for axis in zip(*places, strict=True))


def test_the_debuggers_grid_grows_for_the_next_write_and_the_padding_and_never_shrinks():
    view, sizes = None, []
    for step in 0, 3, 4, 6, 0:
        dialect, machine = machine_at(step, "523p \n ,", "befunge93")
        view = view or DebuggerView(dialect)
        sizes.append(grid_size(view.show(Scene(machine, None, "paused", "paused"))))
    assert sizes == [(2, 5), (4, 5), (4, 5), (4, 80), (4, 80)]
