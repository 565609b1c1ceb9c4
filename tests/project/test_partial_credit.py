"""The example course's second assignment, from its release to the feedback page, in nbgrader."""

import html
import re
import subprocess
import sys
from pathlib import Path
from shutil import copytree

import nbformat
import pytest
from in_process import run_cells
from nbgrader.api import Gradebook
from visitor import build_site, visiting

ROOT = Path(__file__).parents[2]
NOTEBOOK = Path("algorithms", "algorithms.ipynb")
STUB = "%# Replace this line with your program."
SOURCE = {
    cell.id: cell.source
    for cell in nbformat.read(ROOT / "examples/course/source" / NOTEBOOK, 4).cells
}
EXERCISES = ["product", "gap", "heads", "factors"]


def solution(exercise):
    return re.search(r"BEGIN SOLUTION\n(.*)\n### END", SOURCE[exercise], re.DOTALL)[1]


def model(exercise):
    found = re.search(r"%%lang labyrinth\n(.*)\n### END", SOURCE[f"{exercise}-checks"], re.DOTALL)
    return found and found[1]


def grid(text):
    return text.strip("\n")


# Going straight on from the ? is tails here, and heads in the teacher's solution.
MIRRORED_COINS = r"""
v          v
>$>=v_    >?v
  ^         <
  ^     {,}<
    >}*@
"""
TESTS_AT_THE_END = r"""
$}${>_}>=v_},},{{v
       ^         <
         >}>=v_{,}v
           ^      <
    ^   v= {{<
        >}}}*@
"""
MOVES_JUST_THREE = r"""
}>=v_{,}v
 ^      <
   >}>=v_{,}v
     ^      <
       >}>=@_{,}v
         ^      <
"""
TOSSES_ONCE = r"""
v  v
>$>?*@
   >}*@
"""
TRIES_EACH_DIVISOR_ONCE = r"""
&200p>:00g:*\`#v_:00g%#v_00g:./v

               >.@
     ^         p00+1g00<       <
"""

# Each student's answers, and what each answer earns of its 4 points. Every cell has four lines, so
# a line is worth 1.
SUBMISSIONS = {
    "right": {
        "product": (solution("product"), 4),
        "gap": (solution("gap"), 4),
        "heads": (grid(MIRRORED_COINS), 4),
        "factors": (solution("factors"), 4),
    },
    "nearly-right": {
        "product": (grid(TESTS_AT_THE_END), 3.25),  # too slow where the first number is 0
        "gap": (grid(MOVES_JUST_THREE), 2.5),
        "heads": (grid(TOSSES_ONCE), 2),
        "factors": (grid(TRIES_EACH_DIVISOR_ONCE), 2.48),  # 1 + 68/99 + 1/5 + 6/10
    },
    # The visible line, and the hidden cases that happen to have the same answer.
    "hard-coded": {
        "product": ("%name product-model\n144,,*@", 1.01),
        "gap": ("0}___}0,}44,,@", 1),
        "heads": ("%name heads-model\n*@", 1),
        "factors": ("2.3.5.@", 1.01),
    },
}


def nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.fixture
def course(tmp_path):
    ignored = ("release", "submitted", "autograded", "feedback", "gradebook.db")
    course = copytree(ROOT / "examples/course", tmp_path / "course", ignore=lambda *_: ignored)
    nbgrader(course, "generate_assignment", "algorithms")
    return course


def hand_in_file(course, student):
    notebook = nbformat.read(course / "release" / NOTEBOOK, 4)
    for cell in notebook.cells:
        if cell.id in EXERCISES:
            cell.source = cell.source.replace(STUB, SUBMISSIONS[student][cell.id][0])
    path = course / "submitted" / student / NOTEBOOK
    path.parent.mkdir(parents=True)
    nbformat.write(notebook, path)


def assert_grades_and_feedback(course):
    nbgrader(course, "autograde", "algorithms")
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "esolangs") as book:
        scores = {
            (student, exercise): book.find_grade(
                f"{exercise}-checks", "algorithms", "algorithms", student
            ).score
            for student in SUBMISSIONS
            for exercise in EXERCISES
        }
    assert scores == {(who, what): SUBMISSIONS[who][what][1] for who, what in scores}

    nbgrader(course, "generate_feedback", "algorithms")
    for student in SUBMISSIONS:
        page = (course / "feedback" / student / NOTEBOOK.with_suffix(".html")).read_text()
        text = html.unescape(re.sub(r"<[^>]*>", "", page))
        assert ("Hint: Toss again for each coin" in text) == (student != "right")
        for exercise in "product", "heads", "factors":
            assert model(exercise).split("\n")[0] not in text


@pytest.mark.slow
def test_submissions_earn_their_share_and_get_hints_but_no_models(course):
    released = "".join(
        cell.source for cell in nbformat.read(course / "release" / NOTEBOOK, 4).cells
    )
    assert released.count("%check") == released.count(STUB) == len(EXERCISES)
    assert "labyrinth" not in released
    for student in SUBMISSIONS:
        hand_in_file(course, student)
    assert_grades_and_feedback(course)


@pytest.mark.slow
def test_the_same_answers_typed_on_the_site_and_downloaded(course, browser, tmp_path):
    site = build_site(tmp_path / "host" / "site", course / "release")
    for student, answers in SUBMISSIONS.items():
        with visiting(browser, site) as visitor:
            visitor.open(NOTEBOOK.as_posix())
            for exercise, (program, _) in answers.items():
                visitor.replace_line(exercise, STUB, program)
            # All three pass the visible checks.
            outputs = [each for cell in visitor.run_all().cells for each in cell.get("outputs", [])]
            tables = [each.data["text/plain"] for each in outputs if "data" in each]
            assert sum(each.startswith("1 of 1 check passed") for each in tables) == len(EXERCISES)
            visitor.download(course / "submitted" / student / "algorithms")
    assert_grades_and_feedback(course)


@pytest.mark.parametrize("exercise", EXERCISES)
def test_an_untouched_answer_earns_nothing(exercise):
    answer = SOURCE[exercise].replace(solution(exercise), STUB)
    assert run_cells("%view none", answer, SOURCE[f"{exercise}-checks"]).result == 0


def test_each_cell_has_the_points_that_nbgrader_gives_it():
    notebook = nbformat.read(ROOT / "examples/course/source" / NOTEBOOK, 4)
    graded = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("grade")]
    assert len(graded) == len(EXERCISES)
    for cell in graded:
        assert f"\n%points {cell.metadata.nbgrader.points}\n" in cell.source


def test_the_manuals_exercises_pass_with_its_own_solution():
    blocks = [
        block
        for page in ("checks.md", "teaching.md")
        for block in re.findall(r"```esokernel\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    ]
    checks = [block for block in blocks if "%check" in block]
    assert len(checks) >= 5
    for count in range(1, len(checks) + 1):
        shown = run_cells(blocks[0], *checks[:count])
        assert (shown.error, "FAIL" in shown.table) == ("", False), checks[count - 1]
