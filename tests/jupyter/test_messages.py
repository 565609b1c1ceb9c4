"""What the messaging specification asks of a kernel, beyond running cells."""

import ipykernel
import pytest
from clients import TIMEOUT
from panel import outcome, send


def execute(kernel, code, **options):
    return outcome(kernel, kernel.client.execute(code, **options))


def control(kernel, kind, content):
    kernel.client.control_channel.send(kernel.client.session.msg(kind, content))
    return kernel.client.get_control_msg(timeout=TIMEOUT)


def test_language_info_does_not_follow_the_dialect(kernel):
    before = kernel.request("kernel_info")
    kernel.run("%lang plunge")
    assert kernel.request("kernel_info") == before
    assert control(kernel, "kernel_info_request", {})["content"] == before
    assert before["language_info"]["pygments_lexer"] == "esokernel"
    assert "kernel subshells" not in before["supported_features"]


def test_only_a_cell_that_is_stored_is_counted(kernel):
    count = execute(kernel, "@").reply["execution_count"]
    unstored = execute(kernel, "0*@", store_history=False)
    assert (unstored.output, unstored.reply["execution_count"]) == ("5 ", count)
    assert unstored.of_type("execute_input") == [{"code": "0*@", "execution_count": count}]
    assert execute(kernel, "@", silent=True).reply["execution_count"] == count
    assert kernel.run("%lang nothing").reply["execution_count"] == count + 1


@pytest.mark.parametrize("code", ["*%", "%debug\n@", "%help"])
def test_silent_requests_show_nothing(kernel, code):
    assert {each["msg_type"] for each in kernel.run(code, silent=True).messages} == {"status"}


def test_user_expressions_read_the_kept_memory(kernel):
    expressions = {"number": "accumulator", "sum": "1 + 1"}
    values = execute(kernel, "%state keep\n2@", user_expressions=expressions).reply
    number, total = (values["user_expressions"][name] for name in expressions)
    assert number == {"status": "ok", "data": {"text/plain": "97"}, "metadata": {}}
    assert (total["status"], "accumulator" in total["evalue"]) == ("error", True)


def test_history(kernel):
    def history(kind, **query):
        return kernel.request("history", hist_access_type=kind, **query)["history"]

    first, _, third = (kernel.run(code).reply["execution_count"] for code in (",@", ",,@", ",@"))
    execute(kernel, ",,,@", store_history=False)
    assert history("tail", n=2) == [[1, first + 1, ",,@"], [1, third, ",@"]]
    assert history("tail", n=1, output=True) == [[1, third, [",@", None]]]
    assert history("range", start=first, stop=first + 1) == [[1, first, ",@"]]
    assert history("range", session=-1) == []
    assert history("search", pattern=",*@", unique=True) == history("tail", n=2)


def test_a_debug_request_is_refused_in_its_own_protocol(kernel):
    request = {"type": "request", "seq": 7, "command": "debugInfo"}
    reply = control(kernel, "debug_request", request)
    assert reply["msg_type"] == "debug_reply"
    assert (reply["content"]["request_seq"], reply["content"]["success"]) == (7, False)


def test_a_failure_aborts_the_cells_queued_behind_it(kernel):
    failing, queued = kernel.client.execute("$@", allow_stdin=True), kernel.client.execute("*@")
    kernel.client.get_stdin_msg(timeout=TIMEOUT)
    kernel.client.input("^D")
    assert outcome(kernel, failing).reply["status"] == "error"
    aborted = outcome(kernel, queued)
    assert (aborted.reply["status"], aborted.output) == ("aborted", "")
    kernel.request("kernel_info")
    assert kernel.run("*@").output == "0 "


def test_a_request_that_lacks_a_field_still_gets_a_reply(kernel):
    assert outcome(kernel, send(kernel, "complete_request", {})).reply["status"] == "error"


def test_comm_info_lists_the_comms_of_one_target(kernel):
    kernel.run("%debug\n@")
    widgets = kernel.request("comm_info", target_name="jupyter.widget")["comms"]
    assert {each["target_name"] for each in widgets.values()} == {"jupyter.widget"}
    assert kernel.request("comm_info", target_name="other")["comms"] == {}


@pytest.mark.skipif(ipykernel.version_info < (7,), reason="subshells came with ipykernel 7")
def test_a_cell_runs_in_a_subshell(kernel):
    subshell = control(kernel, "create_subshell_request", {})["content"]
    for code, shown in ("0*@", "halted after 3"), ("%break @\n0*@", "at a breakpoint"):
        header = {**kernel.client.session.msg_header("execute_request"), **subshell}
        answer = outcome(kernel, send(kernel, "execute_request", {"code": code}, header=header))
        assert answer.ok, answer.error
        assert shown in answer.text
