"""Starts the kernel. The kernelspec runs this."""

import os
import sys

# `python -m` searches the notebook's folder first, where a user's random.py would break us.
if sys.path and sys.path[0] in ("", os.getcwd()):
    del sys.path[0]

from ipykernel.kernelapp import IPKernelApp

from .kernel import EsoKernel

IPKernelApp.launch_instance(kernel_class=EsoKernel, ignore_cwd=True)
