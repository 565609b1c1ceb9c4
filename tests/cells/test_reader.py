"""Reading a cell does nothing, and a magic is defined in one place."""

from unittest.mock import Mock

import pytest

from esokernel.cells import assist
from esokernel.cells.errors import CellError
from esokernel.cells.magics.table import MAGICS, magic, words
from esokernel.cells.reader import parse_request
from esokernel.cells.state import Settings
from esokernel.cells.workspace import Workspace


@pytest.fixture(autouse=True)
def in_a_folder_with_a_program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "five.e2d").write_text("0*@")


def test_reading_opens_no_file(tmp_path):
    assert parse_request("%run five.e2d", Settings()).source.lines == []
    assert parse_request("%%writefile new.e2d\n@", Settings()).problem is None
    assert not (tmp_path / "new.e2d").exists()


def test_settings_last_although_another_magic_of_the_cell_is_wrong():
    request = parse_request("%trace x\n%lang plunge\n%%seed 3\nx", Settings())
    assert "%trace" in str(request.problem)
    assert (request.lasting.dialect.name, request.lasting.seed) == ("plunge", None)


@pytest.mark.parametrize("code", ["%run five.e2d", "%load five.e2d", "%%writefile five.e2d\n@"])
def test_a_workspace_without_files_touches_none(tmp_path, code):
    workspace, frontend = Workspace(files=False), Mock()
    with pytest.raises(CellError, match="cannot read or write files"):
        workspace.execute(code, frontend)
    assert (frontend.mock_calls, (tmp_path / "five.e2d").read_text()) == ([], "0*@")
    assert assist.complete(workspace, "%run fi", 7).matches == []


def test_one_definition_gives_a_new_magic_its_effect_help_and_completion(monkeypatch):
    monkeypatch.setitem(MAGICS, "twice", None)  # which removes it afterward

    @magic("%twice TEXT", "Give a line of input twice", completions=words("seven"))
    def give_twice(line, request):
        request.input += [line.text, line.text]

    workspace, frontend = Workspace(), Mock()
    workspace.execute("%lang eso2d\n%twice 7\n$*$*@", frontend)
    frontend.write.assert_called_once_with("7 7 ")
    workspace.execute("%help", frontend)
    assert "input twice" in frontend.display.call_args.args[0]["text/plain"]
    assert assist.complete(workspace, "%twice s", 8).matches == ["seven"]
    with pytest.raises(CellError, match="Move it up"):
        workspace.execute("@\n%twice 7", frontend)


def test_a_workspace_without_files_runs_a_name_and_never_the_file_of_that_name():
    workspace, frontend = Workspace(files=False), Mock()
    workspace.execute("%lang eso2d\n%name five.e2d\n1*@", Mock())
    workspace.execute("%run five.e2d", frontend)
    frontend.write.assert_called_once_with("50 ")


def test_run_cannot_reach_a_hidden_program():
    workspace = Workspace()
    workspace.execute("%lang eso2d\n%name model\n1*@", Mock())
    workspace.hidden_names.add("model")
    with pytest.raises(CellError, match="named in a cell of checks"):
        workspace.execute("%run model", Mock())
    assert assist.complete(workspace, "%run mo", 7).matches == []


@pytest.mark.parametrize("option", ["#| echo: false", '#| fig-cap: "A @ b"', "#| fig.width:"])
def test_quartos_options_are_no_part_of_the_program(option):
    request = parse_request(f"{option}\n%lang eso2d\n{option}\n0*@\n{option}", Settings())
    assert request.problem is None
    assert list(zip(request.source.numbers, request.source.lines, strict=True)) == [
        (4, "0*@"),
        (5, option),
    ]


@pytest.mark.parametrize("row", ["#|", "#| @", "#|a:", "#| Echo: x", "#| echo", " #| a: b"])
def test_a_row_that_only_resembles_a_quarto_option_is_program_text(row):
    assert parse_request(row, Settings()).source.lines == [row]
