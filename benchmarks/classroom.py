"""The hub of examples/hub, and students who use it as their browsers would."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import psutil
import requests
import websocket
from jupyter_client.session import Session
from jupyterhub.utils import random_port

CONFIG = Path(__file__).parents[1] / "examples" / "hub" / "jupyterhub_config.py"
_PATIENCE = 300  # seconds


class Hub(NamedTuple):
    url: str
    password: str
    process: psutil.Process


class Answer(NamedTuple):
    ok: bool
    output: str
    error: str


@contextmanager
def running_hub(folder: Path, config: Path = CONFIG) -> Iterator[Hub]:
    port, log = random_port(), folder / "log"
    url = f"http://127.0.0.1:{port}"
    with log.open("w") as stream:
        process = subprocess.Popen(
            [sys.executable, "-m", "jupyterhub", "-f", config],
            cwd=folder,
            env={**os.environ, "HUB_PORT": str(port)},
            stdout=stream,
            stderr=subprocess.STDOUT,
        )

    def answers() -> bool:
        if process.poll() is not None:
            raise RuntimeError(f"The hub stopped:\n{log.read_text()}")
        try:
            return _browser().get(f"{url}/hub/health", timeout=_PATIENCE).ok
        except requests.ConnectionError:
            return False

    try:
        _wait_until(answers)
        password = "".join(re.findall(r"The password is (\S+)", log.read_text()))
        yield Hub(url, password, psutil.Process(process.pid))
    finally:
        process.terminate()  # it stops its proxy and the students' servers
        process.wait(_PATIENCE)


class Student:
    """Logs in, waits for a server, and opens the tour with its kernel."""

    def __init__(self, hub: Hub, name: str) -> None:
        self._hub, self._path = hub, f"/user/{quote(name)}"
        self._server = hub.url + self._path
        self._browser, self._session = _browser(), Session()
        self.name = name
        self._log_in()
        _wait_until(lambda: self._get(f"{self._server}/lab").url.startswith(self._server))
        notebook = {"path": "tour.ipynb", "type": "notebook", "kernel": {"name": "esokernel"}}
        kernel = self.api("POST", "sessions", notebook)["kernel"]["id"]
        channels = requests.Request("GET", f"{self._server}/api/kernels/{kernel}/channels")
        request = self._browser.prepare_request(channels)
        self._socket = websocket.create_connection(
            request.url.replace("http", "ws", 1),
            cookie=request.headers["Cookie"],
            timeout=_PATIENCE,
            http_no_proxy=["127.0.0.1"],
            skip_utf8_validation=True,  # it is slow enough to show in the waits
        )

    def _get(self, url: str) -> requests.Response:
        return self._browser.get(url, timeout=_PATIENCE)

    def _xsrf(self, path: str) -> str:
        return self._browser.cookies.get("_xsrf", path=path)

    def _log_in(self) -> None:
        page = f"{self._hub.url}/hub/login"
        self._get(page)
        form = {"username": self.name, "password": self._hub.password, "_xsrf": self._xsrf("/hub/")}
        self._browser.post(page, form, timeout=_PATIENCE).raise_for_status()

    def api(self, method: str, path: str, body: object = None) -> Any:
        headers = {"X-XSRFToken": self._xsrf(f"{self._path}/")}
        response = self._browser.request(
            method, f"{self._server}/api/{path}", json=body, headers=headers, timeout=_PATIENCE
        )
        response.raise_for_status()
        return response.json()

    def run(self, code: str) -> Answer:
        content = {"code": code, "silent": False, "allow_stdin": False, "stop_on_error": False}
        request = self._session.msg("execute_request", content)
        self._socket.send(json.dumps({**request, "channel": "shell"}, default=str))
        output, errors = "", []
        while True:
            message = json.loads(self._socket.recv())
            if message["parent_header"].get("msg_id") != request["msg_id"]:
                continue
            content = message["content"]
            output += content.get("text", "")
            if message["msg_type"] == "error":
                errors += content["traceback"]
            if content.get("execution_state") == "idle":
                return Answer(not errors, output, "\n".join(errors))

    def processes(self) -> list[psutil.Process]:
        """The server, then its kernels."""
        children = self._hub.process.children()
        server = next(one for one in children if one.environ().get("JUPYTERHUB_USER") == self.name)
        return [server, *server.children()]


def _browser() -> requests.Session:
    session = requests.Session()
    session.trust_env = False  # no proxy stands between us and loopback
    return session


def _wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"The hub took more than {_PATIENCE} s.")
        time.sleep(0.25)
