"""Ctrl-C stops a run wherever it would stop Python, and a user's own handler keeps its say."""

import asyncio
import signal
from concurrent.futures import ThreadPoolExecutor

from programs import Program

import esokernel
from esokernel.engine.run import execute
from esokernel.engine.runner import Terminal


def run_with_ctrl_c():
    """The signal comes at the first read, and the run would go on to its step limit."""
    job = Program("eso2d", "$,}").job(32, steps=30_000)
    job.input.ended = False

    def ask():
        job.input.add("1\n" * 10_000)
        signal.raise_signal(signal.SIGINT)

    return execute(job, Terminal(ask=ask)).ending.status


def test_under_asyncio_it_stops_the_run_and_the_handler_comes_back():
    async def main():
        handler = signal.getsignal(signal.SIGINT)
        return run_with_ctrl_c(), signal.getsignal(signal.SIGINT) is handler

    assert asyncio.run(main()) == ("interrupted", True)


def test_a_users_handler_is_called_and_the_run_goes_on():
    calls = []
    before = signal.signal(signal.SIGINT, lambda *_: calls.append(1))
    try:
        assert (run_with_ctrl_c(), calls) == ("limit", [1])
    finally:
        signal.signal(signal.SIGINT, before)


def test_it_ends_a_wait_for_input_at_once():
    job, went_on = Program("eso2d", "$@").job(32), []
    job.input.ended = False

    def ask():
        signal.raise_signal(signal.SIGINT)
        went_on.append(job.input.answer(None))

    assert (execute(job, Terminal(ask=ask)).ending.status, went_on) == ("interrupted", [])


def test_a_run_needs_no_main_thread():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(esokernel.run, "2#@", "eso2d").result().output == "a"
