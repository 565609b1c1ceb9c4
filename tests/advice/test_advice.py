"""Mistakes get their advice, and programs that are right get none.

mistakes.jsonl and right.jsonl are model-written and model-labelled. Each line is a `cell`, and a
mistake's `says` holds what its one sentence of advice must contain.
"""

import random
import re
import tracemalloc
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
from cases import CASES, PUBLISHED, PUBLISHED_CASES, program_of, read_cases
from programs import DIALECTS, Program

import esokernel
from esokernel.advice import advise
from esokernel.cells.reader import parse_request
from esokernel.cells.state import Settings
from esokernel.engine.memory import Memory
from esokernel.engine.run import execute
from esokernel.languages.registry import dialect_of_file, find_dialect
from esokernel.plugin import Command, Fail

HERE = Path(__file__).parent
MISTAKES = read_cases(HERE / "mistakes.jsonl")
RIGHT = read_cases(HERE / "right.jsonl")


def run_cell(cell, lang=None):
    request = parse_request(cell, Settings(lang and find_dialect(lang)))
    assert request.problem is None
    job = request.job(Memory())
    job.input.answer(None)
    # A program that fills its stack for ever would otherwise run until the time limit.
    limits = replace(job.limits, steps=job.limits.steps or 200_000)
    return execute(replace(job, limits=limits))


def advice_on(cell, lang=None):
    return advise(run_cell(cell, lang))


def run_case(case):
    return execute(program_of(case).job(32, case.get("max_steps"), detect_loops=True))


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_gets_its_cause_place_and_fix(name):
    (sentence,) = advice_on(MISTAKES[name]["cell"])
    assert [part for part in MISTAKES[name]["says"] if part not in sentence] == [], sentence


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_program_that_resembles_a_mistake_gets_none(name):
    run = run_cell(RIGHT[name]["cell"])
    assert run.ending.status != "error"
    assert advise(run) == []


def test_a_printing_loop_is_lost_only_if_every_branch_has_gone_both_ways():
    # The first '=' finds 0 on the first lap alone. A second one never finds 0.
    (sentence,) = advice_on(">=,  *v\n^     <\n\n\n\n\n\n   @", "eso2d")
    assert "never reaches the '@'" in sentence
    assert advice_on(">=,= *v\n^     <\n\n\n\n\n\n   @", "eso2d") == []


def test_one_foreign_character_is_left_to_its_hint():
    result = esokernel.run("2.@", "eso2d")
    assert ("Print with" in result.error.message, result.advice) == (True, [])


def test_two_separate_mistakes_get_two_pieces():
    halt, unseen = advice_on("3P", "labyrinth")
    assert "no 'Q'" in halt and "character 3" in unseen


@pytest.mark.parametrize("row", ["%LANG eso2d", " %lang eso2d", "%input=4"])
def test_a_mistyped_magic_is_left_to_the_cell(row):
    assert esokernel.run(f"{row}\n0*@", "eso2d").advice == []


def test_a_magic_outside_a_cell_is_named():
    (sentence,) = esokernel.run("%lang eso2d\n0*@", "eso2d").advice
    assert "only in a notebook's cell" in sentence


def test_a_refused_argument_is_not_blamed_on_the_program():
    result = esokernel.run(" NQ", "labyrinth", args=[10**30])
    assert (result.status, result.advice) == ("error", [])


def test_an_open_string_is_not_told_to_end_with_a_quit():
    assert "'Q'" not in esokernel.run('"HiPQ', "labyrinth").error.message


def test_a_plugins_error_is_not_taken_for_ours_by_its_words():
    run = run_cell("2#!", "eso2d")
    commands = {**run.job.dialect.commands, "!": Command(Fail("its input has ended."), "Fail")}
    failed = execute(replace(run.job, dialect=replace(run.job.dialect, commands=commands)))
    assert (failed.ending.status, advise(failed)) == ("error", [])


def test_a_rule_that_raises_costs_only_its_advice():
    run = run_cell("2#@", "eso2d")
    broken = replace(run.job.dialect, advice=[lambda evidence: 1 / 0])
    (sentence,) = advise(execute(replace(run.job, dialect=broken)))
    assert "ZeroDivisionError" in sentence


def test_the_cases_that_halt_with_plain_output_get_none():
    sensible = {
        name: case
        for name, case in CASES.items()
        if case["status"] == "halted"
        and all(line.isprintable() for line in case["output"].split("\n"))
        and not case["output"].isspace()
        and case.get("input") != "seven\n"  # which is read as a number
    }
    assert len(sensible) > 250
    assert {name: said for name in sensible if (said := advise(run_case(CASES[name])))} == {}


@pytest.mark.skipif(not PUBLISHED, reason="the published programs are not here")
def test_the_published_programs_get_none():
    for name, case in PUBLISHED_CASES.items():
        assert advise(run_case(case)) == [], name
    with_cases = {PUBLISHED / case["file"] for case in PUBLISHED_CASES.values()}
    for path in set(PUBLISHED.glob("*/*")) - with_cases:
        source = path.read_text("utf-8")
        program = Program(dialect_of_file(path.name).name, source, "1\n2\n3\n4\n")
        advice = advise(execute(program.job(32, 300, detect_loops=True)))
        assert advice == [] or (advice[0].startswith("It has no") and "Q" not in source), path


@pytest.mark.parametrize("name", ["plusorminus", "plusorminus2", "plunge", "eso2d", "labyrinth"])
def test_a_tutorial_gets_advice_only_where_it_shows_a_mistake(name):
    cells = nbformat.read(HERE.parents[1] / "notebooks" / f"{name}.ipynb", 4).cells
    advised = [
        cell.id
        for cell in cells
        if cell.cell_type == "code"
        and not re.search("^%(check|generate)", cell.source, re.MULTILINE)
        and advice_on(cell.source, name)
    ]
    assert (
        advised
        == {
            "plusorminus": ["hyphen"],
            "plusorminus2": ["cut", "parity", "mend"],
            "plunge": ["round"],
            "eso2d": ["forever"],
            "labyrinth": ["outside"],
        }[name]
    )


@pytest.mark.parametrize("lang", DIALECTS)
def test_examples_and_generated_programs_get_none(lang):
    dialect = find_dialect(lang)
    texts = "Hello, World!", "print('hi')", "# a - b", "help", "a\nb\n", "5", "34+", "```", "café"
    for source in dialect.example, *map(dialect.generate, texts):
        assert advise(execute(Program(lang, source).job(32))) == [], source


@pytest.mark.parametrize("lang", DIALECTS)
def test_any_program_gets_at_most_two_sentences_with_places_in_it(lang):
    chance = random.Random(lang)
    pieces = [*find_dialect(lang).commands, *"\n\n\n\n  \t—“'#", "note", "# ab", "```", "\0"]
    for _ in range(200):
        source = "".join(chance.choices(pieces, k=chance.randint(1, 24)))
        program = Program(lang, source, chance.choice(["", "3\n"]), chance.choice([(), ("4",)]))
        advice = advise(execute(program.job(None, 150, detect_loops=True)))
        assert len(advice) <= 2 and not any("The advice" in each for each in advice), source
        for line in re.findall(r"[Ll]ine (-?\d+)", " ".join(advice)):
            assert 1 <= int(line) <= source.count("\n") + 2, source


@pytest.mark.parametrize(
    ("lang", "source", "says"),
    [
        ("plusorminus", "a " * 2_000_000 + "+++-", "character 3"),
        ("eso2d", " " * 1_000_000 + "#Z", "character 0"),
        ("eso2d", "\n".join(["v"] * 200_000), ""),
        ("plunge", ") " * 300_000, ""),
        ("eso2d", "v" + " " * 9_000 + "\n>" * 900, ""),
        ("labyrinth", '"' + "a" * 200_000, ""),
    ],
    ids=["prose", "wide", "tall", "many rows", "long path", "long string"],
)
def test_a_vast_program_is_not_copied_or_searched(lang, source, says):
    run = execute(Program(lang, source).job(32, 5_000 if says == "" else None))
    advise(run)  # loads what it needs
    tracemalloc.start()
    advice = advise(run)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 600_000 and says in "".join(advice)


def test_a_kernel_gives_it_in_the_error_or_else_in_the_picture(kernel):
    failed, drawn = kernel.run("%lang labyrinth\n34+NQ"), kernel.run("%lang pom\n+++-")
    assert "34 is one number" in failed.error and "34 is one" not in failed.text
    assert drawn.ok and drawn.output == "\x03"
    assert "cannot be seen" in drawn.text and "cannot be seen" in drawn.html
