"""How long a test waits, and what it does without a browser or a download that it needs."""

import os

import pytest

# Seconds. Tests wait for conditions, so only a failing one waits this long, even on a busy machine.
PATIENCE = int(os.environ.get("ESOKERNEL_TEST_PATIENCE", 180))


def unavailable(reason):
    """CI installs everything, so there it is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(str(reason))
