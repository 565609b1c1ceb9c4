"""The shipped notebooks run from top to bottom, and do what their prose says.

The text just above a code cell is held to it. Of that text's last section:

- "prints `a b`" must be the cell's output, with any whitespace for the spaces;
- "prints `ab` over and over" must be a whole number of laps;
- "12 steps" and "line 1, column 3" must be in what the kernel reports.
"""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path

import jupytext
import nbformat
import pytest
from clients import Kernel
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "notebooks"
NAMES = sorted(path.stem for path in FOLDER.glob("*.ipynb"))
TUTORIALS = ["plusorminus", "plusorminus2", "plunge", "eso2d", "labyrinth", "befunge", "fish"]
SOLUTION = re.compile(r"<summary>Show a solution</summary>\s+```\S+\n(.*?)\n```", re.DOTALL)


def read(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", nbformat.NO_CONVERT)


@cache
def executed(name):
    return NotebookClient(read(name), timeout=120, allow_errors=True).execute()


def failed(cell):
    return any(output.output_type == "error" for output in cell.get("outputs", []))


def printed(cell):
    return "".join(output.text for output in cell.outputs if output.get("name") == "stdout")


def reported(cell):
    pictures = [output.data["text/plain"] for output in cell.outputs if "data" in output]
    errors = [line for output in cell.outputs for line in output.get("traceback", [])]
    return "\n".join(pictures + errors)


def test_the_tour_links_to_each_tutorial_and_names_the_exploration():
    text = "".join(cell.source for cell in read("tour").cells)
    assert re.findall(r"\| \[.+\]\((\w+)\.ipynb\)", text) == TUTORIALS
    assert "`exploration.ipynb`" in text
    assert set(NAMES) == {"tour", "exploration", *TUTORIALS}


@pytest.mark.parametrize("name", NAMES)
def test_only_the_tour_is_saved_with_its_outputs(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert (notebook.nbformat, notebook.nbformat_minor) == (4, 5)
    has_run = any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    assert has_run == (name == "tour")


@pytest.mark.parametrize("name", NAMES)
def test_its_prose_has_working_links_and_nothing_for_mathjax(name):
    linkable = set(NAMES) - {"exploration"}  # a site has no Python kernel, and so leaves it out
    for cell in read(name).cells:
        if cell.cell_type == "markdown":
            assert set(re.findall(r"\((\w+)\.ipynb\)", cell.source)) <= linkable
            assert "$" not in re.sub(r"(`+).+?\1", "", cell.source, flags=re.DOTALL), cell.id


@pytest.mark.parametrize("name", NAMES)
def test_just_the_tagged_cells_fail(name):
    cells = executed(name).cells
    tagged = [cell.id for cell in cells if "raises-exception" in cell.metadata.get("tags", [])]
    assert [cell.id for cell in cells if failed(cell)] == tagged


@pytest.mark.parametrize("name", NAMES)
def test_it_does_what_the_prose_says(name):
    claims = 0
    for above, cell in pairwise(executed(name).cells):
        if (above.cell_type, cell.cell_type) != ("markdown", "code"):
            continue
        prose = above.source.rpartition("\n#")[2]
        for text, endless in re.findall(r"prints `(.+?)`( over and over)?", prose):
            output = " ".join(printed(cell).split())
            laps = max(1, len(output) // len(text)) if endless else 1
            assert output == text * laps, cell.id
            claims += 1
        for fact in re.findall(r"\d[\d,]* steps|line \d+, column \d+", prose):
            assert re.search(rf"(?<![\d,]){fact}\b", reported(cell)), cell.id
    assert claims >= 4


@pytest.mark.parametrize("name", ["befunge", "fish"])
def test_the_programs_that_are_right_get_no_advice(name):
    for cell in executed(name).cells:
        if cell.cell_type == "code" and not cell.source.startswith(("%name", "%check")):
            pages = [each.data.get("text/html", "") for each in cell.outputs if "data" in each]
            assert 'class="eso-advice"' not in "".join(pages), cell.id


def solved_exercises(name):
    """Each exercise's answer cell, holding the folded solution, and its cell of checks."""
    cells = {cell.id: cell.source for cell in read(name).cells}
    for id, source in cells.items():
        if source.startswith("%name"):
            magics = re.match(r"(%[a-z]{3}.*\n)+", source)[0]
            yield magics + SOLUTION.search(cells[f"{id}-solution"])[1], cells[f"{id}-checks"]


@pytest.mark.parametrize("name", TUTORIALS)
def test_the_folded_solutions_pass_the_checks_whatever_ran_before(name, kernel):
    exercises = list(solved_exercises(name))
    assert len(exercises) >= 3
    for answer, checks in exercises:
        kernel.run("%lang plusorminus-original")
        assert (kernel.run(answer).error, kernel.run(checks).error) == ("", "")


def test_an_exercise_runs_first_thing_after_a_restart():
    *_, (answer, checks) = solved_exercises("eso2d")
    with Kernel() as kernel:
        assert (kernel.run(answer).error, kernel.run(checks).error) == ("", "")


@pytest.mark.parametrize("format", ["md", "md:myst"])
@pytest.mark.parametrize("name", NAMES)
def test_jupytext_gives_back_every_cell(name, format):
    def contents(notebook):
        return [(cell.cell_type, cell.source, cell.metadata.get("tags")) for cell in notebook.cells]

    back = jupytext.reads(jupytext.writes(read(name), format), format)
    assert contents(back) == contents(read(name))


def test_the_exploration_draws_its_pictures_and_plots():
    outputs = [
        output for cell in executed("exploration").cells for output in cell.get("outputs", [])
    ]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("text/html"), kinds.count("image/png")) == (2, 5)
