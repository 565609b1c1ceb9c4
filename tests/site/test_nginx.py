"""The site behind nginx, with the media types that it comes with."""

import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect
from prerequisites import PATIENCE, free_port, unavailable
from visitor import Visitor

TYPES = Path("/etc/nginx/mime.types")
# The lines of Debian's nginx.conf that shape a response, with every path in the test's folder.
CONFIG = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    include {types}; default_type application/octet-stream; gzip on; access_log off;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    server {{ listen 127.0.0.1:{port}; root "{root}"; }}
}}
"""


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def url(small_site, tmp_path):
    nginx, port = shutil.which("nginx") or shutil.which("/usr/sbin/nginx"), free_port()
    if not (nginx and TYPES.exists()):
        unavailable("nginx is not installed")
    config = CONFIG.format(types=TYPES, port=port, root=small_site.parent)
    (tmp_path / "nginx.conf").write_text(config)
    with subprocess.Popen([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not is_listening(port):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/site/"
        finally:
            server.terminate()


@pytest.mark.slow
def test_a_cell_runs_and_reads_input(browser, url):
    with Visitor(browser, url) as visitor:
        visitor.open("empty.ipynb")
        outputs = visitor.start("$,*@")
        visitor.type_input("41")
        expect(outputs).to_contain_text("halted after 4 steps")
        expect(outputs).to_contain_text("42")
