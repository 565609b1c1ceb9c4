"""Starts the kernel. The kernelspec runs this."""

import gc
import os
import sys
from contextlib import suppress

_M_ARENA_MAX = -8  # from glibc's malloc.h


def main() -> None:
    # `python -m` searches the notebook's folder first, where a user's random.py would break us.
    if sys.path and sys.path[0] in ("", os.getcwd()):
        del sys.path[0]
    _share_one_heap()
    # Imports leave almost no garbage, so the collector stays off until the app has loaded.
    gc.disable()
    from .app import KernelApp

    KernelApp.launch_instance(ignore_cwd=True)


def _share_one_heap() -> None:
    """glibc reserves 64 MB for each thread, which would use up most of a student's memory cap."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):  # another C library
            import ctypes

            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


if __name__ == "__main__":
    main()
