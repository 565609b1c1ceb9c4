"""Starts the kernel. The kernelspec runs this."""

import gc
import os
import sys


def main() -> None:
    # `python -m` searches the notebook's folder first, where a user's random.py would break us.
    if sys.path and sys.path[0] in ("", os.getcwd()):
        del sys.path[0]
    # Imports leave next to no garbage, so looking for it would only slow the start.
    gc.disable()
    from ipykernel.kernelapp import IPKernelApp

    from .kernel import EsoKernel

    gc.freeze()
    gc.enable()
    IPKernelApp.launch_instance(kernel_class=EsoKernel, ignore_cwd=True)


if __name__ == "__main__":
    main()
