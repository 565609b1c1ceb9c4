"""A JupyterHub to try on your own machine. Run `jupyterhub` from this folder.

It does NOT isolate students. Every server runs under your account, so whoever logs in can read
and change all your files and every other student's. docs/teaching.md has what a real class changes.
"""

import itertools
import os
import random
import secrets
import socket
import sysconfig
from pathlib import Path

from jupyterhub.utils import random_port

from esokernel.shipped import copy_tutorials

c = get_config()  # noqa: F821

PORT = int(os.environ.get("HUB_PORT", 8100))
DATA = Path("hub-data").resolve()
SCRIPTS = Path(sysconfig.get_path("scripts"))

DATA.mkdir(mode=0o700, exist_ok=True)
password_file = DATA / "password"
if not password_file.exists():
    password_file.write_text(secrets.token_urlsafe(12))
password = password_file.read_text().strip()

# Log-ins: any name, with the one password. A name becomes a folder, so it must be plain.
c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = password
c.Authenticator.allow_all = True
c.Authenticator.username_pattern = r"[a-z][a-z0-9_-]{0,31}\Z"

# Servers: a process and a folder for each student. This spawner ignores caps on CPU and memory.
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(DATA / "students" / "{username}")
c.Spawner.cmd = [str(SCRIPTS / "jupyterhub-singleuser")]
c.Spawner.args = ["--allow-root"] if os.getuid() == 0 else []
c.Spawner.default_url = "/lab/tree/tour.ipynb"
# A class logs in all at once, and each server then takes far longer than the usual 30 s allow.
c.Spawner.http_timeout = 300


# While a server starts, another student's kernel can take a port that the system chose for it.
# The system never chooses these.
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

# Every part listens on loopback alone.
c.JupyterHub.bind_url = f"http://127.0.0.1:{PORT}"
c.JupyterHub.hub_bind_url = f"http://127.0.0.1:{random_port()}"
c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{random_port()}"
c.Spawner.ip = "127.0.0.1"

c.ConfigurableHTTPProxy.command = [str(SCRIPTS / "configurable-http-proxy")]
c.ConfigurableHTTPProxy.pid_file = str(DATA / "proxy.pid")
c.JupyterHub.cookie_secret_file = str(DATA / "cookie-secret")
c.JupyterHub.db_url = f"sqlite:///{DATA / 'hub.sqlite'}"

# Keep the password in view.
c.JupyterHub.log_level = "WARN"
c.ConfigurableHTTPProxy.log_level = "error"
c.Spawner.args += ["--ServerApp.log_level=WARN"]

print(
    f"Open http://127.0.0.1:{PORT} and log in with a name such as student1.\n"
    f"The password is {password}\n"
    "Students are not isolated: each can do all that your account can. Ctrl-C stops the hub.",
    flush=True,
)
