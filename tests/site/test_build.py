"""What the builder refuses, and what it puts in. None of this needs Pyodide or a network."""

import io
import json
import tarfile
from pathlib import Path
from zipfile import ZipFile

import pytest
from clients import command
from visitor import install

from esokernel.cli import main
from esokernel.jupyter.site import pyodide
from esokernel.jupyter.site.contents import gather_contents
from esokernel.jupyter.site.errors import SiteError
from esokernel.jupyter.site.output import replacing
from esokernel.jupyter.site.packages import zip_packages

PLUGIN = """
from esokernel.plugin import Bounded, TapeDialect
DIALECT = TapeDialect(name=__name__, title="A test", summary="", commands={}, geometry=Bounded)
"""


@pytest.fixture(autouse=True)
def offline(tmp_path, monkeypatch):
    """With empty caches."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("npm_config_cache", str(tmp_path / "npm"))
    monkeypatch.setenv("npm_config_offline", "true")
    monkeypatch.chdir(tmp_path)


def hollow_pyodide(path, version=pyodide.VERSION):
    """It has the right files, but they are empty."""
    files = dict.fromkeys(pyodide._FILES, b"")
    files["package.json"] = json.dumps({"version": version}).encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    with tarfile.open(path, "w:gz") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(f"package/{name}")
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))


def write(folder, files):
    for name, text in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_text(text)


def read(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def build(files):
    with replacing(Path("out")) as (site, _):
        write(site, files)


@pytest.fixture
def complaint(capfd):
    def run(*arguments):
        assert main(["site", *arguments]) == 1
        return capfd.readouterr().err

    return run


def test_a_folder_that_it_did_not_make_is_refused(complaint):
    write("out", {"index.html": "mine"})
    assert "out holds files that `esokernel site` did not make" in complaint("out")
    assert "is not a folder" in complaint("out/index.html")
    assert read("out") == {"index.html": "mine"}


def test_with_no_network_and_a_damaged_cache_it_says_what_to_fetch(complaint):
    write(pyodide.cached_tarball().parent, {pyodide.cached_tarball().name: "cut short"})
    said = complaint("out")
    assert f"npm pack pyodide@{pyodide.VERSION}" in said
    assert f"--pyodide pyodide-{pyodide.VERSION}.tgz" in said
    assert not Path("out").exists()


def test_a_wrong_tarball_is_named(complaint):
    hollow_pyodide(Path("old.tgz"), "0.1.0")
    write(".", {"text.tgz": "no archive"})
    assert "old.tgz is Pyodide 0.1.0" in complaint("--pyodide", "old.tgz", "out")
    assert "text.tgz: It is not npm's Pyodide" in complaint("--pyodide", "text.tgz", "out")
    assert "none.tgz: No such file" in complaint("--pyodide", "none.tgz", "out")


def test_a_build_warns_of_what_will_not_work_and_its_failure_leaves_the_earlier_site(tmp_path):
    build({"index.html": "earlier", "files/a.ipynb": "earlier"})
    before = read("out")
    hollow_pyodide(pyodide.cached_tarball())
    write(".", {"python.ipynb": '{"metadata": {"kernelspec": {"name": "python3"}}}'})
    install(tmp_path / "plugins", "compiled", PLUGIN, ["pyzmq"], "DIALECT")
    install(tmp_path / "plugins", "broken", "raise SystemExit('no')", dialect="DIALECT")
    environment = install(tmp_path / "plugins", "pure", PLUGIN, ["pyzmq; extra == 'x'"], "DIALECT")

    done = command("site", "out", "python.ipynb", env=environment)
    for report in [
        "Using Pyodide",
        "Including the plug-in pure",
        "compiled is left out, since pyzmq is not pure Python",
        "The plug-in broken did not load",
        "python.ipynb asks for the kernel python3",
    ]:
        assert report in done.stdout.decode()
    assert (done.returncode, b"does not start in Pyodide" in done.stderr) == (1, True)
    assert read("out") == before


def test_building_again_drops_the_old_files_and_keeps_what_the_user_added():
    build({"index.html": "old", "gone/a": "old"})
    write("out", {".git/HEAD": "mine", "CNAME": "mine"})
    build({"index.html": "new"})
    files = read("out")
    del files[".esokernel-site"]
    assert files == {"index.html": "new", ".git/HEAD": "mine", "CNAME": "mine"}


def test_an_interrupt_while_the_site_is_put_in_place_brings_back_the_earlier_one(monkeypatch):
    build({"a": "old", "b": "old"})
    before, rename = read("out"), Path.rename

    def interrupted(source, target):
        if source.parts[-2:] == ("new", "b"):
            raise KeyboardInterrupt
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        build({"a": "new", "b": "new"})
    assert read("out") == before


def test_by_default_it_holds_the_tutorials_that_need_no_python_with_the_tour_first():
    names = list(gather_contents([], Path("out")))
    assert names[0] == "tour.ipynb"
    assert "eso2d.ipynb" in names
    assert "exploration.ipynb" not in names


def test_a_folder_gives_its_files_but_not_hidden_ones_or_the_site():
    write("course", {"a/b.e2d": "", ".git/HEAD": "", ".secret": "", "out/index.html": ""})
    assert list(gather_contents([Path("course")], Path("course/out"))) == ["a/b.e2d"]


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        (["none"], "There is no notebook or folder none"),
        (["a", "b/same"], "would be same in the site"),
        (["empty"], "There is nothing to put in the site"),
    ],
)
def test_wrong_contents_are_refused(sources, message):
    write(".", {"a/same": "", "b/same": "", "empty/.hidden": ""})
    with pytest.raises(SiteError, match=message):
        gather_contents(list(map(Path, sources)), Path("out"))


def test_a_damaged_notebook_is_refused(complaint):
    hollow_pyodide(pyodide.cached_tarball())
    write(".", {"a.ipynb": '{"cells": ['})
    assert "a.ipynb is not a notebook" in complaint("out", "a.ipynb")


def test_the_zip_has_the_kernel_and_nothing_compiled_for_this_machine():
    zip_packages([], Path("packages.zip"))
    with ZipFile("packages.zip") as archive:
        names = archive.namelist()
    assert {"esokernel/jupyter/responder.py", "markupsafe/_native.py"} <= set(names)
    assert [name for name in names if name.endswith((".so", ".pyc"))] == []
