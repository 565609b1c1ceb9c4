"""No text makes a machine fail in a way of its own."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from programs import DIALECTS, seeded, small_memory

import esokernel
from esokernel.languages.registry import find_dialect


@pytest.mark.parametrize("lang", DIALECTS)
@seeded(40)
@given(data=st.data(), input=st.text(), args=st.lists(st.text(max_size=30), max_size=2))
def test_any_text_gives_a_result(lang, data, input, args):
    commands = st.sampled_from([*find_dialect(lang).commands, *"\n\n\r\t\ud800\ufeff\xa0"])
    source = "".join(data.draw(st.lists(commands | st.characters() | commands, max_size=80)))
    with small_memory():
        result = esokernel.run(source, lang, input=input, args=args, seed=0, max_steps=500)
    assert result.status in ("halted", "looping", "limit", "error")
    assert (result.error is not None) == (result.status == "error")
    assert result.steps <= 500
    assert isinstance(result.memory, esokernel.Memory)
