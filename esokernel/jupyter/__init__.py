"""Thin adapters to Jupyter: the kernel, the IPython extension, the debugger and the installer."""
