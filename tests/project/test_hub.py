"""The example hub, with its real proxy, log-in page and students' servers."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import psutil
import pytest
import requests

from benchmarks.classroom import Student, running_hub

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("hub")


@pytest.fixture(scope="module")
def hub(folder):
    with running_hub(folder) as hub:
        yield hub
        started = hub.process.children(recursive=True)
    _, alive = psutil.wait_procs(started, timeout=30)
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []


@pytest.fixture(scope="module")
def students(hub):
    with ThreadPoolExecutor() as pool:
        return list(pool.map(lambda name: Student(hub, name), ["student1", "ann.lee"]))


def test_two_students_run_cells_in_kernels_of_their_own(students):
    first, second = students
    assert first.run("%lang eso2d\n%name mine\n2#@").output == "a"
    assert second.run("%lang labyrinth\n7NQ").output == "7\n"
    assert first.run("%check mine --output a").ok
    assert "mine" in second.run("%check mine --output a").error


def test_each_student_has_the_tutorials_in_a_folder_of_their_own(students):
    assert students[0].run("%%writefile mine.e2d\n@").ok
    first, second = (
        {file["name"] for file in student.api("GET", "contents")["content"]} for student in students
    )
    assert {"tour.ipynb", "eso2d.ipynb"} <= second
    assert first - second == {"mine.e2d"}


def test_every_part_listens_on_loopback_alone(hub, students):
    addresses = {
        connection.laddr.ip
        for process in [hub.process, *hub.process.children(recursive=True)]
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }
    assert addresses == {"127.0.0.1"}


def test_servers_have_ports_that_no_kernel_can_be_given(students):
    for student in students:
        server = student.processes()[0].environ()["JUPYTERHUB_SERVICE_URL"]
        assert 20_000 <= urlsplit(server).port < 30_000


def test_the_password_is_generated_and_kept_from_other_accounts(hub, folder):
    assert len(hub.password) >= 16
    assert (folder / "hub-data/password").read_text() == hub.password
    assert (folder / "hub-data").stat().st_mode & 0o077 == 0
    assert "Students are not isolated" in (folder / "log").read_text()


def test_a_wrong_password_is_refused(hub):
    with pytest.raises(requests.HTTPError, match="403") as refused:
        Student(hub._replace(password="not the password"), "student3")
    assert "Invalid username or password" in refused.value.response.text


@pytest.mark.parametrize("name", ["..", "a/b", "Ann Lee", "ann@example.edu", "a" * 49])
def test_a_name_that_suits_no_folder_is_refused_with_the_rule(hub, name):
    with pytest.raises(requests.HTTPError, match="403") as refused:
        Student(hub, name)
    assert "A name has up to 48 letters" in refused.value.response.text


@pytest.mark.parametrize("name", ["2024-117", "zoë"])
def test_numbers_and_accents_are_names_too(hub, name):
    assert Student(hub, name).run("%lang eso2d\n2#@").output == "a"
