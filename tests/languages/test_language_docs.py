"""docs/languages.md says what the command tables say."""

import re
from pathlib import Path

import pytest

import esokernel
from esokernel.languages.registry import built_in

PAGE = (Path(__file__).parents[2] / "docs" / "languages.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^#+ ([^\n]+)\n(.*?)(?=^#|\Z)", PAGE, re.MULTILINE | re.DOTALL))
HEADINGS = {
    "plusorminus-original": ["PlusOrMinus"],
    "labyrinth": ["Both dialects", "Only `labyrinth`"],
    "labyrinth-zig": ["Both dialects", "Only `labyrinth-zig`"],
    "befunge93": ["Befunge-93", "Only `befunge93`"],
    "befunge93-wide": ["Befunge-93", "Only `befunge93-wide`"],
}
each_dialect = pytest.mark.parametrize("dialect", built_in(), ids=lambda dialect: dialect.name)


def rows(heading):
    lines = [line for line in SECTIONS[heading].splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines[2:]]


def quoted(cell):
    spans = re.findall(r"(`+) ?(.+?) ?\1", cell.replace("\\|", "|"))
    return [" "] if cell == "space" else [text for _, text in spans]


@each_dialect
def test_its_commands_are_listed_once_with_their_help(dialect):
    listed = [
        (character, meaning)
        for heading in HEADINGS.get(dialect.name, [dialect.title])
        for characters, meaning in rows(heading)
        for character in quoted(characters)
    ]
    assert sorted(listed) == sorted((key, each.help) for key, each in dialect.commands.items())


def test_the_names_and_extensions_are_listed():
    assert [[quoted(cell) for cell in row[:3]] for row in rows("The languages")] == [
        [[dialect.name], list(dialect.aliases), list(dialect.extensions)] for dialect in built_in()
    ]


def test_the_dump_is_shown_as_it_is_printed():
    dump = esokernel.run('"hi"3D', "labyrinth").output
    assert dump.startswith("Labyrinth(") and dump in SECTIONS["Departures"]
