"""`U` in a hot loop."""

import esokernel


def test_lines_of_any_kind_are_read_alike_once_the_loop_is_compiled():
    lines = ["12", "crlf\r", "é€", "a\rb", "two\r\r"] * 400
    text = "\n".join([*lines, "unended\r"])
    result = esokernel.run(">U.?Pv\n^    <\n   Q", "labyrinth", input=text)
    expected = [line.removesuffix("\r") for line in lines]
    assert result.output.split("\n") == [*expected, "unended\r", ""]
