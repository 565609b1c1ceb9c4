import pytest

from esokernel.views.value_text import Excerpt, brief, describe_value, number_text


@pytest.mark.parametrize(
    ("number", "most", "text"),
    [
        (-1234, 5, "-1234"),
        (0.5, 11, "0.5"),
        (1 / 3, 7, "≈0.3333"),
        (-1e-9 / 3, 11, "≈-3.333e-10"),
        (123456, 4, "≈1e5"),
        (2**100, 8, "≈1.27e30"),
        (2**100, 40, "1267650600228229401496703205376"),
        (2**262_143, 40, "≈8.05663e78912"),
        (-(10**5000) + 1, 11, "≈-1e5000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_number_that_does_not_fit_is_rounded_and_never_cut(number, most, text):
    assert number_text(number, most) == brief(number, most) == text


@pytest.mark.parametrize("array", [(), (104, 105), (1, 2, 3), tuple(range(9)), (97,) * 5000])
def test_an_excerpt_is_described_as_its_array_is_and_keeps_little(array):
    excerpt = Excerpt.of(array)
    assert describe_value(excerpt) == describe_value(array)
    assert len(excerpt.head) <= 16
