"""What the editor asks of the kernel: the dialects' tables, and a quick run of a cell.

The answers are plain data for JSON. `labextension/editor/protocol.d.ts` gives their shapes.
"""

from .catalogue import catalogue
from .trial import preview

__all__ = ["catalogue", "preview"]
