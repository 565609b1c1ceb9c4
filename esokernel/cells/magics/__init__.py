"""The magics. Each module here defines one or a family, and is found by being here."""

from importlib import import_module
from pkgutil import iter_modules

from .table import MAGICS

__all__ = ["MAGICS"]

for _module in iter_modules(__path__):
    import_module(f".{_module.name}", __name__)
