"""The kernel's process, which loads all that a first cell needs before it answers a client."""

import gc
from contextlib import suppress
from importlib import import_module

from ipykernel.kernelapp import IPKernelApp


class KernelApp(IPKernelApp):
    # No program writes to sys.stdout. If ipykernel captured it, each request would wait four times
    # for another thread to flush it. What a plug-in prints goes to the server's log.
    outstream_class = None  # type: ignore[assignment]

    def init_kernel(self) -> None:
        """The sockets are open by now, so a client connects while this loads."""
        from .kernel import EsoKernel

        self.kernel_class = EsoKernel
        super().init_kernel()  # type: ignore[no-untyped-call]
        with suppress(Exception):  # the first cell will raise the same error, and can show it
            _warm_up()
        gc.freeze()
        gc.enable()


def _warm_up() -> None:
    from ..api import run
    from ..languages.registry import built_in

    built_in()
    import_module("..cells.preview", __package__)
    run("2#@", "eso2d")._repr_mimebundle_()  # for the picture's templates
