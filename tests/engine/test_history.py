"""Going back to a step gives the state that stepping to it gave."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from programs import DIALECTS, Program, programs, seeded, small_memory, state

from esokernel.engine.console import Input
from esokernel.engine.history import History, Playhead, replay
from esokernel.engine.run import execute


def stepped_states(subject, steps):
    machine = subject.job(None).start()
    for step in sorted(steps):
        while machine.steps < step:
            machine.step()
        yield step, state(machine)


@pytest.mark.parametrize("lang", DIALECTS)
@seeded(25)
@given(data=st.data())
def test_going_back_gives_the_state_that_stepping_gave(lang, data):
    subject = data.draw(programs(lang))
    with small_memory():
        run = execute(subject.job(0, steps=500))
        steps = data.draw(st.lists(st.integers(0, run.machine.steps), min_size=3, max_size=6))
        expected = dict(stepped_states(subject, steps))
        for step in steps:
            machine = run.history.at(step)
            assert state(machine) == expected[step]
            run.history.save(machine)
            replay(machine, run.machine.steps)  # which must not disturb the checkpoint


@pytest.mark.parametrize(
    "subject",
    [
        Program("eso2d", "$?,*}\n*,$#?\n}?*&,", input="12\nx\n" * 200, seed=4),
        Program("labyrinth", ">UiR9%+.N2%?v\n^          <<", input="3\n14\n" * 9, seed=4),
        Program("labyrinth-zig", ">r9m48+0-13e--v\n^------------n<", seed=4),
    ],
    ids=lambda subject: subject.lang,
)
def test_every_step_comes_back_with_its_input_and_chance(subject):
    run = execute(subject.job(0, steps=300))
    assert run.machine.steps == 300
    assert run.machine.console.draws > 5
    for step, expected in reversed(list(stepped_states(subject, range(301)))):
        machine = run.history.at(step)
        assert state(machine) == expected
        if step % 7 == 0:
            run.history.save(run.history.at(step // 2))


def test_going_back_never_asks_for_input_again():
    machine = Program("eso2d", "$}$}$@").job(0).start()
    machine.console.input = typed = Input(ended=False)
    answers = ["5\n", "6\n", "7\n"]
    machine.console.wait_for_input = lambda: typed.add(answers.pop(0))
    history = History(machine)
    replay(machine, 6)
    assert answers == []
    assert history.at(3).memory().tape == (5, 6)


def test_checkpoints_stay_few_and_lie_close_to_the_latest_step():
    machine = Program("eso2d", ",}").job(None).start()
    history = History(machine)
    for step in range(10, 3001, 10):
        history.save(replay(machine, step))
    assert len({history.before(step).steps for step in range(0, 3001, 10)}) <= 64
    assert history.before(2999).steps == 2990
    assert history.at(1235).memory().tape == (1,) * 618


def test_a_playhead_goes_on_from_where_it_is_or_from_a_later_checkpoint():
    machine = Program("eso2d", ",").job(None).start()
    history = History(machine)
    history.save(replay(machine, 100))
    playhead = Playhead(history)
    first = playhead.seek(10)
    assert playhead.seek(99) is first
    assert (playhead.seek(105).steps, first.steps) == (105, 99)
    assert playhead.seek(104).memory().accumulator == 104
