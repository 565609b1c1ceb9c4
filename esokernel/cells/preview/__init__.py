"""What the editor asks of the kernel: the dialects' tables, and a quick run of a cell.

The answers are plain data for JSON. `labextension/editor/protocol.d.ts` gives their shapes.
"""

from .answer import preview
from .catalogue import catalogue
from .names import changed_names

__all__ = ["catalogue", "changed_names", "preview"]
