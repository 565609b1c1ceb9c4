"""A JupyterHub to try on your own machine. Run `jupyterhub` from this folder.

It does NOT isolate students. Every server runs under your account, so whoever logs in can read
and change all your files and every other student's. For a real class, replace the sections
"Log-ins" and "Servers" as docs/teaching.md says. No other section depends on them.
"""

import itertools
import os
import random
import re
import secrets
import socket
import sysconfig
from pathlib import Path

from jupyterhub.authenticators.shared import SharedPasswordAuthenticator
from jupyterhub.utils import random_port
from tornado.web import HTTPError

from esokernel.shipped import copy_tutorials

c = get_config()  # noqa: F821

PORT = int(os.environ.get("HUB_PORT", 8100))
DATA = Path("hub-data").resolve()
SCRIPTS = Path(sysconfig.get_path("scripts"))

# --- The hub ---
# Every part listens on loopback alone.
c.JupyterHub.bind_url = f"http://127.0.0.1:{PORT}"
c.JupyterHub.hub_bind_url = f"http://127.0.0.1:{random_port()}"
c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{random_port()}"

DATA.mkdir(mode=0o700, exist_ok=True)
c.ConfigurableHTTPProxy.command = [str(SCRIPTS / "configurable-http-proxy")]
c.ConfigurableHTTPProxy.pid_file = str(DATA / "proxy.pid")
c.JupyterHub.cookie_secret_file = str(DATA / "cookie-secret")
c.JupyterHub.db_url = f"sqlite:///{DATA / 'hub.sqlite'}"

# When a whole class logs in at once, a server needs far longer than the default 30 s to start.
c.Spawner.http_timeout = 300
c.Spawner.cmd = [str(SCRIPTS / "jupyterhub-singleuser")]

# Log little, so that what this file prints stays on the screen.
c.JupyterHub.log_level = "WARN"
c.ConfigurableHTTPProxy.log_level = "error"
print(f"The hub is at http://127.0.0.1:{PORT}, and Ctrl-C stops it.", flush=True)

# --- Log-ins ---
# Any name, with one password for all.
password_file = DATA / "password"
if not password_file.exists():
    password_file.write_text(secrets.token_urlsafe(12))
password = password_file.read_text().strip()


class PlainNameAuthenticator(SharedPasswordAuthenticator):
    """A name becomes a folder. JupyterHub's `username_pattern` would blame the password."""

    async def authenticate(self, handler, data):
        # No @, since this proxy garbles it in a server's address.
        if not re.fullmatch(r"\w[\w.-]{0,47}", data["username"]):
            raise HTTPError(
                403,
                "A name has up to 48 letters, digits and the signs . - _, with no spaces, "
                "and starts with a letter or a digit.",
            )
        return await super().authenticate(handler, data)


c.JupyterHub.authenticator_class = PlainNameAuthenticator
c.SharedPasswordAuthenticator.user_password = password
c.Authenticator.allow_all = True
print(f"Log in with a name such as student1. The password is {password}", flush=True)

# --- Servers ---
# A process and a folder for each student. This spawner ignores caps on CPU and memory.
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(DATA / "students" / "{username}")
c.Spawner.ip = "127.0.0.1"
c.Spawner.args = ["--ServerApp.log_level=WARN", *(["--allow-root"] if os.getuid() == 0 else [])]
c.Spawner.default_url = "/lab/tree/tour.ipynb"

# If the system chose a server's port, another student's kernel could take that port while the
# server starts. So servers get ports from a range that the system never hands out.
ports = itertools.cycle(random.sample(range(20_000, 30_000), 1000))


def is_free(port):
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError:
        return False
    return True


def prepare(spawner):
    """Give the student a port, and the tutorials."""
    spawner.port = next(filter(is_free, ports))
    copy_tutorials(spawner.home_dir)


c.Spawner.pre_spawn_hook = prepare
print("Students are not isolated: each can do all that your account can.", flush=True)
