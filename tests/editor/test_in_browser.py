"""The editor under real keys, in JupyterLab, in Notebook 7 and in the oldest JupyterLab."""

import re

import nbformat
import pytest
from editing import REFUSED
from playwright.sync_api import expect

from esokernel.views.text import visible

LAB = "%lang labyrinth"


def test_colours_come_from_the_cells_above_though_nothing_has_run(editor):
    editor.start(LAB, "%%lang plunge\nx", '%# greet\n%seed 1\n"v+"v 1\n    "\n    Q\n    "\n QP <')
    expect(editor.status).to_contain_text("halted")
    expect(editor.part("title")).to_have_text("Labyrinth")
    painted = {kind: editor.painted(kind) for kind in ("comment", "magic", "string", "steer")}
    assert painted == {"comment": "%# greet", "magic": "%seed", "string": '"v+""Q"', "steer": "v<"}
    assert editor.painted("unused") == "1"
    colours = editor.cell.locator(".cm-line span").evaluate_all(
        "spans => spans.map(span => getComputedStyle(span).color)"
    )
    assert len(set(colours)) == 7
    editor.edit(0)
    editor.type("-zig")
    expect(editor.cells.nth(2).locator(".esoedit-title")).to_contain_text("Zig", ignore_case=True)
    expect(editor.cells.nth(1).locator(".esoedit-title")).to_have_text("Plunge")
    expect(editor.cells.locator(".esoedit-band")).to_have_count(0)


def test_the_path_and_the_line_follow_each_key(editor):
    editor.start("%lang eso2d", "")
    editor.type("0*!")
    expect(editor.part("failure")).to_contain_text("line 1, column 3: '!' is not a command")
    assert middle(editor.box(".esoedit-error")) == pytest.approx(editor.point(1, 3), abs=1)
    editor.press("Backspace")
    editor.type("@")
    expect(editor.status).to_have_text("Eso2D5 halted after 3 steps3 characters")
    expect(editor.part("error")).to_have_count(0)
    assert middle(editor.box(".esoedit-band")) == pytest.approx(editor.point(1, 2), abs=1)


@pytest.mark.parametrize(
    "above", [REFUSED[0], *(pytest.param(cell, marks=pytest.mark.slow) for cell in REFUSED[1:])]
)
def test_below_a_refused_cell_the_line_says_what_a_real_run_does(editor, above):
    editor.start("%lang eso2d", above, "v\n0\n*\n@):x")
    expect(editor.part("ending").or_(editor.part("failure"))).to_be_visible()
    title, output = editor.painted("title"), editor.painted("output")
    for index in range(3):
        editor.run(index)
    outputs = editor.evaluate("return panel.content.activeCell.model.outputs.toJSON()")
    printed = "".join(each["text"] for each in outputs if each["output_type"] == "stream")
    (picture,) = [each["data"]["text/plain"] for each in outputs if "data" in each]
    assert (title in picture.strip().split("\n")[0], output) == (True, visible(printed))


def test_a_half_typed_magic_is_an_error_only_once_the_cursor_has_left(editor):
    editor.start("%lang eso2d", "\n$*@")
    editor.press("Control+Home")
    editor.type("%in")
    expect(editor.part("ending")).to_contain_text("%input TEXT")
    assert editor.part("failure").count() == editor.part("error").count() == 0
    editor.press("ArrowDown")
    expect(editor.part("failure")).to_contain_text("line 1")
    editor.press("ArrowUp End")
    editor.type("put 7")
    expect(editor.part("output")).to_have_text("7 ")


def test_a_named_program_that_has_changed_says_so_above_its_checks_too(editor):
    editor.start("%lang eso2d\n%name five\n0*@", "%check five --output '5 '", "%name other\n@")
    warnings = editor.cells.locator(".esoedit-warning")
    editor.run(0)
    editor.edit(0)
    editor.type("0")
    editor.edit(1)
    expect(warnings).to_have_text(["'five' has changed since it ran"] * 2)
    editor.edit(0)
    editor.press("Backspace")
    expect(warnings).to_have_count(0)
    editor.type("1")
    expect(warnings).to_have_count(2)
    editor.press("Control+Enter")
    expect(warnings).to_have_count(0)


def test_fish_has_two_quotes_mirrors_jumps_and_written_cells(editor):
    editor.grid_mode(True)
    editor.start("%lang fish\n")
    editor.type('"it\'s"\\!1/700p;')
    assert editor.text == '%lang fish\n"it\'s"\\\n      !\n      1\n ;p007/'
    expect(editor.status).to_contain_text("halted")
    assert editor.painted("string") == '"it\'s"'
    expect(editor.part("skips")).to_have_attribute("d", re.compile("M"))
    assert middle(editor.box(".esoedit-written")) == pytest.approx(editor.point(2, 1), abs=1)
    editor.page.mouse.move(*editor.point(2, 1))
    expect(editor.page.locator(".esoedit-help")).to_contain_text("leaves 7 in it")
    editor.page.mouse.move(*editor.point(2, 4))
    expect(editor.page.locator(".esoedit-help")).to_have_text("'Part of a string")
    editor.page.mouse.move(0, 0)


def test_a_preview_changes_nothing(editor):
    editor.fill("%lang plunge")
    count = editor.run(0)
    editor.start("%lang eso2d\n%save x.svg\n0*@", f'{LAB}\n"<img src=x>"PQ')
    editor.evaluate("await panel.context.save()")
    saved = nbformat.read(editor.file, 4)
    expect(editor.part("output")).to_have_text("<img src=x>↵")
    editor.edit(0)
    expect(editor.part("output")).to_have_text("5 ")
    assert editor.evaluate("return [panel.model.dirty, panel.model.toJSON().cells]") == [
        False,
        saved.cells,
    ]
    assert not list(editor.file.parent.glob("*.svg"))
    editor.fill("%lang")
    assert editor.run(0) == count + 1
    expect(editor.cell.locator(".jp-OutputArea")).to_contain_text("The dialect is plunge")


def test_keys_add_and_remove_only_what_was_typed(editor):
    editor.start(LAB, "")
    editor.type('        ("{\n    }😀\n')
    editor.press("Tab Backspace Backspace Shift+Tab Home Backspace Shift+Tab Enter")
    assert editor.text == '        ("{\n   \n}'


def test_commands_are_explained_and_magics_completed(editor):
    editor.start("%lang eso2d\n  `@")
    editor.page.mouse.move(*editor.point(2, 4))
    help = editor.page.locator(".esoedit-help")
    expect(help).to_have_text("@Halt")
    editor.page.mouse.move(0, 0)
    expect(help).to_have_count(0)
    editor.press("Shift+Tab")
    expect(help).to_have_text("@Halt")
    editor.press("ArrowLeft ArrowLeft Shift+Tab")
    expect(help).to_contain_text("Head down if the accumulator is 0")
    editor.press("Escape")
    expect(help).to_have_count(0)
    editor.fill("")
    editor.type("%lang plun")
    editor.press("Tab")
    expect(editor.page.locator(".jp-Completer-item")).to_be_visible()
    editor.press("Enter")
    editor.expect_text("%lang plunge")
    editor.press("Shift+Tab")
    expect(editor.page.locator(".jp-Tooltip")).to_contain_text("Go down a row")
    editor.press("Escape")


def test_a_command_is_explained_though_a_preview_recolours_it_under_the_pointer(editor):
    with editor.kernel_paused():
        editor.start("%lang eso2d\n  `@")
        editor.page.mouse.move(*editor.point(2, 4))
    expect(editor.part("unused")).to_have_text("@")
    expect(editor.page.locator(".esoedit-help")).to_have_text("@Halt")
    editor.page.mouse.move(0, 0)


def test_grid_mode_has_a_button_and_a_shortcut(editor):
    editor.start("%lang eso2d", "")
    editor.button.click()
    editor.type("%lang plunge\n)v:x")
    assert editor.text == "%lang plunge\n)v\n.:x"
    editor.press("ArrowLeft x")  # the same text again must get its path back
    expect(editor.band).to_be_attached()
    editor.press("Alt+g")
    expect(editor.part("caret")).to_have_count(0)
    editor.type("v.")
    assert editor.text == "%lang plunge\n)v\n.:xv."
    editor.press("Alt+g")
    editor.start("%lang pom\n+-")
    editor.press("ArrowLeft")
    editor.type("v+")
    assert editor.text == "%lang pom\n+v+-"


def test_arrows_stay_in_a_grid_that_has_cells_above_and_below(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d", "", "%# below")
    editor.edit(1)
    expect(editor.part("caret")).to_be_visible()
    editor.press("Alt+ArrowUp Alt+ArrowDown ArrowDown ArrowDown ArrowUp 0 ArrowDown ArrowUp 1")
    editor.press("Shift+ArrowDown Alt+ArrowDown Shift+Alt+ArrowDown")
    assert editor.text == "\n0\n1"
    editor.press("ArrowUp " * 7 + "2")
    assert editor.text == "2\n0\n1"


def test_a_magic_is_corrected_as_text_in_grid_mode(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d", "%lnag eso2d\n0*@")
    editor.press("Control+Home" + " ArrowRight" * 5 + " Backspace" * 3)
    editor.type("ang")
    assert editor.text == "%lang eso2d\n0*@"


def test_typing_goes_up_into_a_row_inserted_above_the_first(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n0")
    editor.press("Shift+Alt+ArrowDown ArrowDown")
    editor.type("^>1")
    assert editor.text == "%lang eso2d\n >1\n0^"


def test_no_key_shifts_a_row_and_the_line_gives_the_carets_place(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n  abc def\n0")
    editor.press("ArrowUp ArrowRight ArrowRight ArrowRight Control+] Control+[ Control+Backspace")
    assert editor.text == "%lang eso2d\n  a c def\n0"
    editor.press("ArrowRight Control+Delete")
    assert editor.text == "%lang eso2d\n  a   def\n0"
    editor.press("ArrowDown ArrowDown ArrowDown Control+d")
    expect(editor.part("position")).to_have_text("line 5, column 5")
    editor.press("Shift+ArrowLeft")
    expect(editor.part("position")).to_have_text("line 5, column 4 (2 × 1)")
    assert editor.text == "%lang eso2d\n  a   def\n0"


def test_the_caret_is_drawn_in_forced_colours(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n0")
    editor.page.emulate_media(forced_colors="active")
    arrow, page = editor.part("caret").evaluate(
        """caret => [getComputedStyle(caret, "::after"), getComputedStyle(document.body)]
            .map(style => style.backgroundColor)"""
    )
    editor.page.emulate_media(forced_colors="none")
    assert arrow == "rgb(0, 0, 0)" != page


def test_each_edit_of_the_grid_can_be_undone(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n")
    texts = [editor.text]
    for key in (
        "0",
        "v",
        "<",
        "Backspace",
        ">",
        "ArrowLeft Shift+Alt+ArrowRight",
        "Shift+Alt+ArrowDown",
    ):
        editor.press(key)
        texts.append(editor.text)
    assert texts[-1] == "%lang eso2d\n0 v\n\n  >"
    for text in texts[-2::-1]:
        editor.press("Control+z")
        editor.expect_text(text)
    editor.press("Control+Shift+z Control+Shift+z")
    editor.expect_text(texts[2])
    expect(editor.part("heads-down")).to_be_visible()
    editor.type("*")
    assert editor.text == "%lang eso2d\n0v\n *"


def test_dead_keys_and_wide_characters_take_one_cell_each(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d")
    editor.press("ArrowDown")
    editor.compose("`", "`")
    editor.type("😀v")
    editor.compose("^", "ê")
    editor.type(">")
    editor.compose("^", "^")
    editor.compose("~", "~")
    editor.expect_text("%lang eso2d\n`😀v\n  ê~\n  >^")
    expect(editor.part("heads-down")).to_be_visible()
    end = editor.box(".cm-line:nth-child(2) > :last-child")
    assert end["x"] + end["width"] == pytest.approx(editor.point(2, 3.5)[0], abs=1)
    editor.press("Control+z")
    editor.expect_text("%lang eso2d\n`😀v\n  ê\n  >^")
    editor.press("Home")
    editor.press("ArrowRight ArrowRight Alt+ArrowRight")
    editor.compose("`", "`")
    editor.expect_text("%lang eso2d\n`😀v\n  `\n  >^")


def test_the_mouse_and_the_clipboard_work_on_rectangles(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\nabcd\nefgh")
    mouse = editor.page.mouse

    def drag(start, end):
        mouse.move(*editor.point(*start))
        mouse.down()
        mouse.move(*editor.point(*end), steps=4)
        mouse.up()

    drag((2, 2), (3, 3))
    editor.press("Control+x")
    assert editor.text == "%lang eso2d\na  d\ne  h"
    assert editor.page.evaluate("navigator.clipboard.readText()") == "bc\nfg"
    mouse.click(*editor.point(4, 7))
    assert editor.text == "%lang eso2d\na  d\ne  h"
    editor.press("Control+v")
    pasted = "%lang eso2d\na  d\ne  h\n      bc\n      fg"
    assert editor.text == pasted
    mouse.click(*editor.point(4, 7))
    editor.page.keyboard.down("Shift")
    mouse.click(*editor.point(5, 8))
    editor.page.keyboard.up("Shift")
    drag((4, 7), (2, 2))
    assert editor.text == "%lang eso2d\nabcd\nefgh\n\n"
    editor.press("Control+z")
    editor.expect_text(pasted)
    mouse.click(*editor.point(2, 2), button="right")
    editor.page.get_by_role("menuitem", name="Delete Grid Column").click()
    editor.expect_text("%lang eso2d\na d\ne h\n     bc\n     fg")


def test_a_locked_cell_stays_as_it_is(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n0*@")
    editor.evaluate("panel.content.activeCell.readOnly = true")
    editor.press("Backspace Home v Delete Shift+Alt+ArrowUp ArrowUp End Enter Backspace")
    assert editor.text == "%lang eso2d\n0*@"


def test_the_drawing_fits_any_font_size_and_both_themes(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\nv\n>" + " " * 40 + "!")
    light = editor.part("steer").first.evaluate("span => getComputedStyle(span).color")
    editor.command("apputils:change-theme", theme="JupyterLab Dark")
    expect(editor.part("steer").first).not_to_have_css("color", light)
    for size in 9, 22:
        style = f"panel.node.style.setProperty('--jp-code-font-size', '{size}px')"
        editor.evaluate(style)
        editor.wait_until_over(".esoedit-error", ".esoedit-prose")
    editor.evaluate("panel.node.style.removeProperty('--jp-code-font-size')")
    expect(editor.page.locator("#jupyterlab-splash")).to_have_count(0)


@pytest.mark.slow
def test_settings_turn_each_part_off(editor):
    editor.start("%lang eso2d\n    0*@")
    parts = {
        "colours": editor.part("io"),
        "path": editor.band,
        "statusLine": editor.status,
        "lineNumbers": editor.cell.locator(".cm-lineNumbers"),
    }
    for name, part in parts.items():
        expect(part).to_be_attached()
        editor.set(name, False)
        expect(part).to_have_count(0)
        editor.set(name, True)
    editor.set("plainKeys", False)
    editor.press("Enter")
    editor.set("plainKeys", True)
    assert editor.text == "%lang eso2d\n    0*@\n    "


def test_huge_and_endless_programs_let_typing_go_on(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n,}")
    expect(editor.status).to_contain_text(re.compile("still running|memory limit"))
    huge = "%lang eso2d\n" + ("0" * 299 + "v\n") * 1000
    editor.start(huge)
    editor.type("v@")
    assert editor.text == huge + "v\n@"
    expect(editor.status).to_contain_text("too long")
    expect(editor.band).to_have_count(0)


def test_a_busy_kernel_leaves_colours_and_steering_but_no_stale_path(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n$@", "0*")
    expect(editor.band).to_be_attached()
    editor.edit(0)
    editor.press("Control+Enter")
    box = editor.page.locator(".jp-Stdin-input")
    expect(box).to_be_visible()
    editor.edit(1)
    editor.type("v@")
    assert (editor.text, editor.painted("steer")) == ("0*v\n  @", "v")
    assert editor.band.count() == 0
    expect(editor.status).to_have_text("Eso2Dline 3, column 3")
    box.press("Enter")
    expect(editor.cells.first.locator(".jp-OutputArea")).to_contain_text("halted")
    editor.edit(1)
    expect(editor.status).to_contain_text("halted after 4 steps")


@pytest.mark.slow
def test_the_path_goes_with_the_kernel_and_comes_back_with_it(editor):
    editor.grid_mode(True)
    editor.start("%lang eso2d\n0*")
    expect(editor.band).to_be_attached()
    editor.evaluate("panel.sessionContext.session.kernel.restart()")
    expect(editor.band).to_have_count(0)
    editor.type("v")
    expect(editor.band).to_be_attached()
    editor.evaluate("await panel.sessionContext.shutdown()")
    expect(editor.band).to_have_count(0)
    editor.type("@")
    assert (editor.text, editor.painted("halt")) == ("%lang eso2d\n0*v\n  @", "@")
    editor.change_kernel("esokernel-dive")
    expect(editor.status).to_contain_text("halted after 4 steps")
    # This kernel starts in the dialect of a plug-in.
    editor.start("")
    editor.type("édph")
    assert (editor.text, editor.painted("steer")) == ("éd\n p\n h", "d")
    expect(editor.status).to_contain_text("<i>Dive!halted after 4 steps")


@pytest.mark.slow
def test_an_older_kernel_gets_plain_keys_and_nothing_else(editor):
    editor.grid_mode(True)
    editor.change_kernel("older")
    editor.fill("")
    editor.type("%lang eso2d\n  0*v\n    @")
    assert editor.text == "%lang eso2d\n  0*v\n    @"
    expect(editor.part("waiting")).to_contain_text("Grid mode waits for the kernel")
    editor.press("Control+Enter")
    expect(editor.cell.locator(".jp-OutputArea")).to_contain_text("halted")
    expect(editor.band).to_have_count(0)


@pytest.mark.slow
def test_python_cells_are_left_alone_and_eso_cells_wait_for_the_extension(editor):
    editor.grid_mode(True)
    editor.fill("%load_ext esokernel", "%%eso labyrinth\n", "")
    editor.evaluate(
        """
        window.sent = [];
        panel.sessionContext.kernelChanged.connect((_, { newValue: kernel }) => {
            kernel?.anyMessage.connect((_, { direction, msg: { header, content } }) => {
                if (direction === "send") sent.push(content.target_name ?? header.msg_type);
            });
        });
        """
    )
    editor.change_kernel("python3")
    editor.edit(1)
    editor.type("v")
    editor.press("Backspace")
    editor.page.wait_for_function("sent.includes('inspect_request')")
    editor.wait_for_kernel()
    expect(editor.page.locator(".esoedit")).to_have_count(0)
    expect(editor.button).to_be_hidden()
    assert not {"esokernel.editor", "execute_request"} & set(editor.page.evaluate("sent"))
    editor.edit(0)
    editor.press("Control+Enter")
    expect(editor.button).to_be_visible()
    editor.edit(1)
    editor.type("1v>N")
    editor.press("Alt+g")
    editor.type("\n    }")
    assert editor.text == "%%eso labyrinth\n1v\n >N\n    }"
    expect(editor.part("output")).to_have_text("1↵")
    editor.press("Alt+g")
    editor.edit(2)
    # JupyterLab's Backspace removes a whole indent. Its Enter needs a parse, which may come late.
    editor.type(" " * 8)
    editor.press("Backspace")
    editor.type("v")
    assert editor.text == "    v"
    expect(editor.page.locator(".esoedit")).to_have_count(1)
    assert editor.page.evaluate("sent").count("esokernel.editor") == 1


@pytest.mark.slow
def test_previews_go_on_after_an_edit_during_a_top_level_await(editor):
    wait = "import asyncio, os\nwhile not os.path.exists('go'): await asyncio.sleep(0.05)"
    editor.fill("%load_ext esokernel", f"print('waiting')\n{wait}", "%%eso eso2d --out r\n0*")
    editor.change_kernel("python3")
    editor.edit(0)
    editor.press("Control+Enter")
    expect(editor.button).to_be_visible()
    editor.edit(1)
    editor.press("Control+Enter")
    expect(editor.cell.locator(".jp-OutputArea")).to_contain_text("waiting")
    editor.edit(2)
    editor.type("*")
    expect(editor.part("title")).to_have_text("Eso2D")
    editor.page.wait_for_timeout(300)  # for the question to reach the kernel during the await
    (editor.file.parent / "go").touch()
    editor.wait_for_kernel()
    editor.type("@")
    expect(editor.status).to_contain_text("halted after 4 steps")


@pytest.mark.slow
def test_grid_mode_is_remembered_and_works_after_a_reload_with_a_busy_kernel(editor):
    editor.grid_mode(True)
    editor.start("%lang labyrinth\n%%limit seconds=none\n%%view none\n0>X<", "")
    editor.edit(0)
    editor.press("Control+Enter")
    expect(editor.cell.locator(".jp-OutputArea")).to_contain_text("steps")
    editor.evaluate("await panel.context.save()")
    editor.page.reload()
    expect(editor.cells.last.locator(".esoedit-title")).to_have_text("Labyrinth")
    editor.edit(1)
    editor.type("v0")
    assert (editor.text, editor.band.count()) == ("v\n0", 0)
    editor.evaluate("await panel.sessionContext.session.kernel.interrupt()")
    expect(editor.band).to_be_attached()


def middle(box):
    return [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
