"""What tests need from the machine, and what they do without it."""

import os
import socket

import pytest

# Seconds. Tests wait for conditions, so only a failing one waits this long, even on a busy machine.
PATIENCE = int(os.environ.get("ESOKERNEL_TEST_PATIENCE", 180))


def unavailable(reason):
    """CI installs everything, so there it is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(str(reason))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]
