"""A real kernel, driven through jupyter_client, and the real command."""

import re
import subprocess
import sys
import time
from dataclasses import dataclass, field

from jupyter_client.manager import KernelManager
from prerequisites import PATIENCE

TIMEOUT = PATIENCE


@dataclass
class Answer:
    reply: dict
    messages: list
    prompts: list = field(default_factory=list)

    def of_type(self, kind):
        return [each["content"] for each in self.messages if each["msg_type"] == kind]

    @property
    def ok(self):
        return self.reply["status"] == "ok"

    @property
    def output(self):
        return "".join(each["text"] for each in self.of_type("stream") if each["name"] == "stdout")

    @property
    def error(self):
        return "\n".join(line for each in self.of_type("error") for line in each["traceback"])

    @property
    def displays(self):
        return [each["data"] for each in self.of_type("display_data")]

    @property
    def text(self):
        return "\n".join(each["text/plain"] for each in self.displays)

    @property
    def html(self):
        """Without the player's script, which has words of its own."""
        pages = "".join(each.get("text/html", "") for each in self.displays)
        return re.sub(r"<script>.*?</script>", "", pages, flags=re.DOTALL)


class Kernel:
    def __init__(self, name="esokernel", **options):
        self.cwd = options.get("cwd")
        self.manager = KernelManager(kernel_name=name)
        self.manager.start_kernel(**options)
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(TIMEOUT)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def run(self, code, typed=None, on_message=None, silent=False, cell_id=None):
        """`typed` answers the input box, where None interrupts. Without it there is no box."""
        messages, prompts, lines = [], [], iter(typed or ())

        def heard(message):
            messages.append(message)
            if on_message:
                on_message(message)

        def asked(message):
            prompts.append(message["content"]["prompt"])
            line = next(lines)
            self.manager.interrupt_kernel() if line is None else self.client.input(line)

        self.client.session.metadata = {"cellId": cell_id} if cell_id else {}
        reply = self.client.execute_interactive(
            code,
            silent=silent,
            allow_stdin=typed is not None,
            stop_on_error=False,
            output_hook=heard,
            stdin_hook=asked,
            timeout=TIMEOUT,
        )
        return Answer(reply["content"], messages, prompts)

    def run_and_interrupt(self, code, after, kind="execute_input"):
        """Interrupt so many seconds after the first message of a kind."""
        pending = [kind]

        def interrupt(message):
            if message["msg_type"] in pending:
                pending.clear()
                time.sleep(after)
                self.manager.interrupt_kernel()

        return self.run(code, on_message=interrupt)

    def request(self, method, *arguments, **options):
        call = getattr(self.client, method)
        if method == "is_complete":
            call(*arguments)
            return self.client.get_shell_msg(timeout=TIMEOUT)["content"]
        return call(*arguments, **options, reply=True, timeout=TIMEOUT)["content"]


def command(*arguments, input=b"", timeout=TIMEOUT, **options):
    line = [sys.executable, "-m", "esokernel", *map(str, arguments)]
    return subprocess.run(line, input=input, capture_output=True, timeout=timeout, **options)
