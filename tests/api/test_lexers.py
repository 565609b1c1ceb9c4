"""The Pygments lexers, found the way Sphinx, MkDocs and nbconvert find them."""

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbconvert import HTMLExporter
from nbconvert.filters import markdown2html_mistune
from pygments.cmdline import main as pygmentize
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Comment, Keyword, Number, Operator, String, Text, Whitespace

from esokernel.languages.registry import built_in

NAMES = [dialect.name for dialect in built_in()]
OURS = {"fish": "><>"}  # to Pygments, fish is a shell
each_dialect = pytest.mark.parametrize("dialect", built_in(), ids=NAMES)


def lexer(name):
    return get_lexer_by_name(OURS.get(name, name))


def tokens(name, text):
    found = lexer(name).get_tokens(text)
    return [(token, piece) for token, piece in found if piece.strip()]


@each_dialect
def test_commands_share_a_token_just_when_they_share_a_category(dialect):
    pairs = {
        (command.operation.category, tokens(dialect.name, character)[0][0])
        for character, command in dialect.commands.items()
        if character not in " " + dialect.quotes
    }
    categories, kinds = map(set, zip(*pairs, strict=True))
    assert len(pairs) == len(categories) == len(kinds)
    assert not any(kind in Comment for kind in kinds)


def test_a_character_that_is_no_command_is_prose():
    assert tokens("plusorminus2", "V|v") == [(Keyword, "V"), (Operator.Word, "|"), (Comment, "v")]


def test_labyrinth_has_strings_and_a_first_line_for_the_shell():
    assert tokens("labyrinth", '#!/bin/x\n"a>b"7"\n"') == [
        (Comment.Hashbang, "#!/bin/x\n"),
        (String.Double, '"a>b"'),
        (Number.Integer, "7"),
        (String.Double, '"'),
        (String.Double, '"'),
    ]


@pytest.mark.parametrize("name", [*NAMES, "esokernel"])
def test_magics_come_first_and_choose_the_dialect(name):
    cell = "%# note\n\n%%lang E2D\n%input v\n### BEGIN SOLUTION\nv,\n### END SOLUTION"
    assert tokens(name, cell) == [
        (Comment.Single, "%# note\n"),
        (Keyword.Namespace, "%%lang"),
        (Text, " E2D\n"),
        (Keyword.Namespace, "%input"),
        (Text, " v\n"),
        (Comment.Single, "### BEGIN SOLUTION\n"),
        (Keyword, "v"),
        (Number, ","),
        (Comment.Single, "### END SOLUTION\n"),
    ]


def test_a_percent_sign_in_the_program_is_a_command():
    assert tokens("labyrinth", "%np\n%view")[::3] == [(Number, "%"), (Number, "%"), (Comment, "e")]


def test_a_file_name_chooses_the_dialect_and_an_unknown_name_does_not():
    assert tokens("eso2d", "%%writefile a.pom\nv")[-1] == (Comment, "v")
    assert tokens("eso2d", "%lang nonsense\nv")[-1] == (Keyword, "v")


@each_dialect
def test_a_cell_that_names_no_dialect_is_coloured_as_the_likeliest(dialect):
    for program in dialect.example, dialect.generate("Hello, World!"):
        assert tokens("esokernel", program) == tokens(dialect.name, program)


@pytest.mark.parametrize("name", [*NAMES, "esokernel"])
@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.lists(st.text() | st.sampled_from(["\n", "%lang ", "%#", "#!", '"', "pc", "\x0c"])))
def test_no_text_is_lost(name, parts):
    text, position = "".join(parts), 0
    for index, _, piece in lexer(name).get_tokens_unprocessed(text):
        assert text.startswith(piece, index) and index == position
        position += len(piece)
    assert position == len(text)


def test_leading_spaces_are_kept():
    assert next(get_lexer_by_name("eso2d").get_tokens(" v")) == (Whitespace, " ")


def test_files_are_found_by_extension_and_other_languages_keep_their_names():
    assert get_lexer_for_filename("a.e2d").name == "Eso2D"
    assert get_lexer_for_filename("a.pc").name == "PkgConfig"
    assert get_lexer_by_name("esokernel-fish").name == "><>"
    assert get_lexer_by_name("zig").name == "Zig"


@each_dialect
def test_a_markdown_fence_is_coloured(dialect):
    html = markdown2html_mistune(
        f"```{OURS.get(dialect.name, dialect.name)}\n{dialect.example}\n```"
    )
    assert '<span class="m">' in html


@pytest.mark.parametrize("lexer", ["eso2d", "esokernel"])
def test_nbconvert_colours_a_one_dialect_notebook(lexer):
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(source) for source in ("%lang eso2d", "v\n>2,,#@")],
        metadata={"language_info": {"name": "esokernel", "pygments_lexer": lexer}},
    )
    html, _ = HTMLExporter().from_notebook_node(notebook)
    assert '<span class="kn">%lang</span>' in html
    assert '<span class="m">2,,</span><span class="sx">#</span><span class="kr">@</span>' in html


@pytest.mark.parametrize("name", [*NAMES, "esokernel"])
def test_pygmentize_has_help_on_each_lexer(name, capsys):
    assert pygmentize(["pygmentize", "-H", "lexer", name]) == 0
    assert len(capsys.readouterr().out.strip().splitlines()) > 1
