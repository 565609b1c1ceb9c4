"""A %%writefile that fails part-way leaves the old file, and one that succeeds keeps its traits."""

import os
import stat

import pytest
from clients import Kernel

resource = pytest.importorskip("resource")
ROOM = 4_096


@pytest.fixture(scope="module")
def cramped(tmp_path_factory):
    """A kernel in which a write stops at ROOM bytes, as it would on a full disk."""
    with Kernel(cwd=tmp_path_factory.mktemp("cramped")) as kernel:
        resource.prlimit(kernel.manager.provisioner.pid, resource.RLIMIT_FSIZE, (ROOM, ROOM))
        yield kernel


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("flag", ["", "-a"])
@pytest.mark.parametrize("old", [None, "0*@\n", "old\n" * ROOM], ids=["new", "short", "long"])
@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_a_write_that_fails_changes_nothing(cramped, tmp_path, flag, old, link):
    path = tmp_path / "work.e2d"
    if old:
        path.write_text(old)
        if link:
            link(path, path := tmp_path / "link.e2d")
    before = contents(tmp_path)
    answer = cramped.run(f"%%writefile {flag} {path}\n" + "new\n" * 2 * ROOM)
    assert f"cannot write {path}: file too large" in answer.error
    assert contents(tmp_path) == before


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(("flag", "text"), [("", "@\n"), ("-a", "0*0*\n@\n")])
def test_a_file_keeps_its_links_and_its_mode(cramped, tmp_path, link, flag, text):
    (path := tmp_path / "work.e2d").write_text("0*0*\n")
    path.chmod(0o750)
    link(path, tmp_path / "link.e2d")
    assert cramped.run(f"%%writefile {flag} {tmp_path}/link.e2d\n@").ok
    assert contents(tmp_path) == {"work.e2d": text.encode(), "link.e2d": text.encode()}
    assert stat.S_IMODE(path.stat().st_mode) == 0o750


def test_a_missing_folder_is_named(cramped):
    assert "there is no folder absent" in cramped.run("%%writefile absent/a.e2d\n@").error
