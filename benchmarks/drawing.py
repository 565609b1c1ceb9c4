"""A song that counts down from 99, run and drawn, against a peer that only runs it."""

from .fresh import Trial
from .options import Options
from .speed import race
from .table import Table
from .workloads import PROGRAMS, load


def measure(options: Options) -> Table:
    songs = [each for each in load(PROGRAMS / "tape") if each.name == "frogs.e2d"]
    title = f"Run and drawn: CPU time, the best of {options.repeat}, without start-up."
    return race(title, (Trial(song, draw=True) for song in songs), options)
