"""The magics. Every module in this folder is imported, and adds its magics to the table."""

from importlib import import_module
from pkgutil import iter_modules

from .table import MAGICS

__all__ = ["MAGICS"]

for _module in iter_modules(__path__):
    import_module(f".{_module.name}", __name__)
