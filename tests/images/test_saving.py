"""%save, %view image, Result.save and --save, and what each does when it cannot."""

import base64
import errno
import io
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from clients import command
from PIL import Image

import esokernel
from esokernel.cells.reader import lines_using_files, parse_request
from esokernel.cells.state import Settings
from esokernel.shipped import install_command
from esokernel.views.content import Options
from esokernel.views.images.formats import image_view

RESULT = esokernel.run("2#@", "eso2d")
INSTALL = install_command("images")


def test_one_cell_saves_every_format_and_shows_what_it_would_have(kernel):
    names = "a b.SVG", "a.png", "a.Gif", "a.html"
    answer = kernel.run("".join(f"%save {name}\n" for name in names) + "%%view none\n2#@")
    assert (answer.ok, answer.output, answer.displays) == (True, "a", [])
    starts = [(kernel.cwd / name).read_bytes()[:4] for name in names]
    assert starts == [b"<svg", b"\x89PNG", b"GIF8", b"<!DO"]


def test_a_file_that_is_run_is_saved_over_its_trace_range(kernel):
    (kernel.cwd / "five.e2d").write_text(",,,,,@")
    assert kernel.run("%save 'the five.gif'\n%save five.svg\n%trace 2:4\n%run five.e2d").ok
    assert Image.open(kernel.cwd / "the five.gif").n_frames == 3
    assert "The values cover steps 2 to 4." in (kernel.cwd / "five.svg").read_text("utf-8")
    assert kernel.request("complete", "%save five.s", 12)["matches"] == ["five.svg"]


def test_a_watch_table_is_in_every_format(kernel):
    cell = "%expect limit\n%%limit steps=40\n0>,}v\n ^  <"
    for name, watch in ("plain", "%#"), ("watched", "%watch ,"):
        saves = "".join(f"%save {name}.{each}\n" for each in ("svg", "html", "png", "gif"))
        assert kernel.run(f"{watch}\n{saves}{cell}").ok
    for each in "svg", "html":
        assert "moves 1 cell right" in (kernel.cwd / f"watched.{each}").read_text("utf-8")
    for each in "png", "gif":
        plain, watched = (Image.open(kernel.cwd / f"{at}.{each}") for at in ("plain", "watched"))
        assert watched.height > plain.height + 200


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("%save a.jpg\n2#@", "must end in .svg, .png, .gif or .html"),
        ("%save png\n2#@", "must end in"),
        ("%save\n2#@", "name a file"),
        ("%save 'a.svg' 'b.svg'\n2#@", "name one file"),
        ("%save a.svg", "this cell has no program"),
        ("%save a.svg\n%debug\n2#@", "cannot share a cell with the %save"),
        ("%check --output a\n%save a.svg\n2#@", "cannot share a cell with the %check"),
        ("%save a.svg\n%load a.e2d", "cannot share a cell"),
    ],
)
def test_a_wrong_save_is_refused_before_the_run(kernel, cell, words):
    answer = kernel.run(cell)
    assert words in answer.error
    assert (answer.output, answer.displays) == ("", [])


def test_reading_a_cell_writes_nothing(tmp_path):
    cell = f"%lang eso2d\n%save {tmp_path / 'a.svg'}\n@"
    assert parse_request(cell, Settings()).problem is None
    assert [line.name for line in lines_using_files(cell)] == ["save"]
    assert list(tmp_path.iterdir()) == []


def test_a_failed_save_hides_neither_the_runs_error_nor_another_file(kernel):
    answer = kernel.run("%save none/a.svg\n%save failed.svg\n2#+#@")
    assert answer.reply["ename"] == "ProgramError"
    assert "is not a command" in answer.error
    assert "Line 1, %save: cannot write none/a.svg: there is no folder none." in answer.error
    assert "is not a command" in (kernel.cwd / "failed.svg").read_text("utf-8")
    alone = kernel.run("%save none/a.svg\n2#@")
    assert (alone.output, alone.reply["ename"]) == ("a", "FileError")


def test_an_interrupted_run_is_saved(kernel):
    cell = "%%limit seconds=none\n%save stopped.svg\n%save stopped.gif\n?"
    answer = kernel.run_and_interrupt(cell, 0, "display_data")  # its progress
    assert answer.reply["ename"] == "KeyboardInterrupt"
    assert "interrupted after" in (kernel.cwd / "stopped.svg").read_text("utf-8")
    assert Image.open(kernel.cwd / "stopped.gif").format == "GIF"


def test_the_image_view_is_a_png_with_the_same_plain_twin(kernel):
    [shown] = kernel.run("%%view image\n0#@").of_type("display_data")
    assert shown["data"].keys() == {"image/png", "text/plain"}
    assert shown["data"]["text/plain"] == kernel.run("%%view full\n0#@").text
    image = Image.open(io.BytesIO(base64.b64decode(shown["data"]["image/png"])))
    assert shown["metadata"] == {"image/png": {"width": image.width // 2}}


def test_in_the_browser_only_svg_and_html_work(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "emscripten")
    for name in "a.png", "a.gif":
        with pytest.raises(ImportError, match="do not work in the browser"):
            RESULT.save(tmp_path / name)
    assert image_view(RESULT._run, Options()).keys() == {"image/svg+xml", "text/plain"}


@pytest.mark.parametrize("package", ["resvg_py", "PIL", "fontpkg_source_code_pro"])
def test_a_missing_extra_says_what_to_install(tmp_path, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    monkeypatch.delitem(sys.modules, "esokernel.views.images.raster", raising=False)
    with pytest.raises(ImportError) as raised:
        RESULT.save(tmp_path / "a.gif")
    problems = [parse_request(each, Settings()).problem for each in ("%save a.png", "%view image")]
    assert [INSTALL in str(each) for each in (raised.value, *problems)] == [True] * 3
    RESULT.save(tmp_path / "a.svg")
    assert os.listdir(tmp_path) == ["a.svg"]


def test_svg_loads_no_image_library(tmp_path):
    script = "import sys, esokernel; esokernel.run('@', 'eso2d').save('a.svg'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert {"PIL", "resvg_py", "jinja2"} & set(modules.split()) == {"jinja2"}


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        ("a.pdf", ValueError, "must end in"),
        ("none/a.svg", OSError, "there is no folder"),
        ("folder.svg", OSError, "is a directory"),
        ("file/a.svg", OSError, "not a directory"),
        ("a\0.svg", OSError, "not a file name"),
        ("a" * 300 + ".svg", OSError, "too long"),
    ],
    ids=range(6),
)
def test_a_bad_path_is_named_and_leaves_nothing(tmp_path, name, kind, words):
    (tmp_path / "folder.svg").mkdir()
    (tmp_path / "file").touch()
    with pytest.raises(kind, match=words) as raised:
        RESULT.save(tmp_path / name)
    assert name in str(raised.value)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["file", "folder.svg"]


def test_a_full_disk_leaves_the_earlier_file_whole(tmp_path, monkeypatch):
    def write_half(path, data):
        path.write_text("<svg")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / "a.svg").write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(OSError, match="no space left"):
        RESULT.save(tmp_path / "a.svg")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.svg": "earlier"}


def test_saving_again_keeps_a_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real.svg", tmp_path / "link.svg"
    real.touch(0o600)
    link.symlink_to(real)
    pickle.loads(pickle.dumps(RESULT)).save(str(link))
    assert (link.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o600)
    assert "halted after 3 steps" in real.read_text("utf-8")


@pytest.mark.parametrize(
    ("source", "name", "status", "output", "complaints", "is_saved"),
    [
        ("2#@", "a.png", 0, b"a", [], True),
        ("2#+", "a.gif", 1, b"a", ["not a command"], True),
        ("2#@", "a.bmp", 2, b"", ["must end in"], False),
        ("2#@", "none/a.svg", 1, b"a", ["cannot write"], False),
        (">", "none/a.svg", 3, b"", ["never halts", "cannot write"], False),
    ],
)
def test_the_command_saves(tmp_path, source, name, status, output, complaints, is_saved):
    (tmp_path / "a.e2d").write_text(source)
    done = command("run", "--save", name, "a.e2d", cwd=tmp_path)
    assert (done.returncode, done.stdout, (tmp_path / name).exists()) == (status, output, is_saved)
    assert [each for each in complaints if each not in done.stderr.decode()] == []
