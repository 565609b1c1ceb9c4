"""The kernel's process, and the order in which it loads its parts."""

import gc

from ipykernel.kernelapp import IPKernelApp
from tornado.ioloop import IOLoop

_REST_AFTER_SECONDS = 0.5


class KernelApp(IPKernelApp):
    def init_kernel(self) -> None:
        """The sockets are open by now, so a client connects while this loads."""
        from ..api import run
        from .kernel import EsoKernel

        self.kernel_class = EsoKernel
        super().init_kernel()  # type: ignore[no-untyped-call]
        run("2#@", "eso2d")._repr_mimebundle_()  # loads and compiles what any first cell needs
        gc.freeze()
        gc.enable()
        IOLoop.current().call_later(_REST_AFTER_SECONDS, _load_the_rest)


def _load_the_rest() -> None:
    """What would delay the start too much is loaded while the user types."""
    from ..cells.preview import catalogue

    catalogue(None)  # the editor's first question, which loads every language
