"""What a test does without a browser or a download that it needs."""

import os

import pytest


def unavailable(reason):
    """CI installs everything, so there it is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(str(reason))
