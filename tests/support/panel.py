"""A debugger's panel in a real kernel, worked through comm messages as its script does."""

import re

from clients import TIMEOUT, Answer


def send(kernel, kind, content, **parts):
    """Send a message on the shell channel, and return its id."""
    message = kernel.client.session.msg(kind, content, **parts)
    kernel.client.shell_channel.send(message)
    return message["header"]["msg_id"]


def outcome(kernel, request):
    """The reply to a request that was sent, and what was published for it."""
    messages = []
    while not messages or messages[-1]["content"] != {"execution_state": "idle"}:
        message = kernel.client.get_iopub_msg(timeout=TIMEOUT)
        if message["parent_header"].get("msg_id") == request:
            messages.append(message)
    while True:
        reply = kernel.client.get_shell_msg(timeout=TIMEOUT)
        if reply["parent_header"]["msg_id"] == request:
            return Answer(reply["content"], messages)


class Panel:
    def __init__(self, kernel, code, cell_id=None):
        self.kernel = kernel
        content = {"code": code, "silent": False, "stop_on_error": False}
        request = send(kernel, "execute_request", content, metadata={"cellId": cell_id})
        self.answer = outcome(kernel, request)
        assert self.answer.ok, self.answer.error
        widget, still = self.answer.of_type("display_data")[-2:]
        self.comm_id = widget["data"]["application/vnd.jupyter.widget-view+json"]["model_id"]
        self.still, self._still_id = still["data"]["text/plain"], still["transient"]
        self.state = {}
        for message in self.answer.messages:
            self._absorb(message)

    @property
    def is_open(self):
        return self.comm_id in self.kernel.request("comm_info")["comms"]

    def send(self, action, **details):
        data = {"method": "custom", "content": {"action": action, **details}}
        send(self.kernel, "comm_msg", {"comm_id": self.comm_id, "data": data})

    def press(self, label):
        button = re.search(rf'data-action="(\w+)"[^>]*>{label}<', self.state["controls"])
        self.send("pause" if label == "Pause" else button[1])

    def click(self, row, column):
        self.send("breakpoint", place=[row, column])

    def wait_for(self, text):
        """Returns the live view's HTML, once it has this text."""
        self.wait_until(lambda: text in self.state["html"])
        return self.state["html"]

    def wait_until(self, condition):
        for _ in range(2000):
            if condition():
                return
            self._absorb(self.kernel.client.get_iopub_msg(timeout=TIMEOUT))
        raise AssertionError(f"The panel never got there: {self.still}")

    def _absorb(self, message):
        content = message["content"]
        if content.get("comm_id") == self.comm_id:
            self.state.update(content["data"].get("state", {}))
        elif content.get("transient") == self._still_id:
            self.still = content["data"]["text/plain"]
