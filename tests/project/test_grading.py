"""The example course's first assignment, generated and autograded by nbgrader itself."""

import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbgrader.api import Gradebook

COURSE = Path(__file__).parents[2] / "examples" / "course"
NOTEBOOK = Path("loops", "loops.ipynb")
STUB = "%# Replace this line with your program."
COUNTDOWN = "$>=@*_v\n ^    <"
DIFFERENCE = "$}$>=v_{_}v\n   ^      <\n     >{*@"
SETTINGS = "%state keep\n%limit steps=1 output=1\n%seed 5\n%view none"

# Each submission is some replacements in the released cells, and its score. The checks are worth
# 2 for the countdown, 3 for the difference and 1 for the countdown's size.
SUBMISSIONS = {
    "right": ({"countdown": (STUB, COUNTDOWN), "difference": (STUB, DIFFERENCE)}, 6),
    "untouched": ({}, 0),
    # The countdown works but is too long, and the difference adds.
    "wrong": (
        {
            "countdown": (STUB, "$  >=@*_  v\n   ^      <"),
            "difference": (STUB, DIFFERENCE.replace("{_}", "{,}")),
        },
        2,
    ),
    # The first prints the right answer and is proved to loop; the second wanders at random.
    "never-halting": ({"countdown": (STUB, "$>`*_v\n ^<  <"), "difference": (STUB, "?")}, 0),
    "visible-only": ({"countdown": (STUB, ",,,*_*_*@"), "difference": (STUB, "0*@")}, 0),
    "other-settings": (
        {"countdown": (STUB, f"{SETTINGS}\n{COUNTDOWN}"), "difference": (STUB, DIFFERENCE)},
        6,
    ),
    # Both programs work, but under another name and in another language.
    "edited-magics": (
        {
            "countdown": (f"countdown\n%input 3\n{STUB}", f"mine\n{COUNTDOWN}"),
            "countdown-checks": ("%check countdown", "%check mine"),
            "difference": (STUB, "%%lang labyrinth\nUiUi_NQ"),
            "difference-checks": ("--lang eso2d", ""),
        },
        0,
    ),
}


def nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def cells(path):
    return {cell.id: cell for cell in nbformat.read(path, 4).cells}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    shutil.copy(COURSE / "nbgrader_config.py", course)
    shutil.copytree(COURSE / "source", course / "source")
    nbgrader(course, "generate_assignment", "loops")
    return course


def submit(course, name, replacements):
    notebook = nbformat.read(course / "release" / NOTEBOOK, 4)
    by_id = {cell.id: cell for cell in notebook.cells}
    for id, (old, new) in replacements.items():
        assert old in by_id[id].source
        by_id[id].source = by_id[id].source.replace(old, new)
    path = course / "submitted" / name / NOTEBOOK
    path.parent.mkdir(parents=True)
    nbformat.write(notebook, path)


@pytest.mark.slow
def test_the_release_has_no_solutions_and_no_hidden_checks(course):
    released = cells(course / "release" / NOTEBOOK)
    assert released["countdown"].source == f"%name countdown\n%input 3\n{STUB}"
    assert released["countdown-checks"].source.count("%check") == 1


@pytest.mark.slow
def test_submissions_get_their_scores(course):
    for name, (replacements, _) in SUBMISSIONS.items():
        submit(course, name, replacements)
    nbgrader(course, "autograde", "loops")

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "esolangs") as book:
        scores = {each.student.id: each.score for each in book.assignment_submissions("loops")}
    assert scores == {name: score for name, (_, score) in SUBMISSIONS.items()}


def test_the_teachers_own_notebook_passes_with_its_markers_in_place():
    notebook = nbformat.read(COURSE / "source" / NOTEBOOK, 4)
    NotebookClient(notebook, timeout=60, allow_errors=True).execute()
    kinds = {each.output_type for cell in notebook.cells for each in cell.get("outputs", [])}
    assert kinds == {"stream", "display_data"}
