"""Functions for `Apply`, which compiled code computes without a call."""

from typing import Any


def add(a: Any, b: Any) -> Any:
    return a + b


def subtract(a: Any, b: Any) -> Any:
    return a - b


def multiply(a: Any, b: Any) -> Any:
    return a * b


def divide(a: Any, b: Any) -> Any:
    """True division. The result is a float, so only `LargeNumbers` can hold it."""
    return a / b


def quotient(a: Any, b: Any) -> Any:
    """Rounded toward zero."""
    size = abs(a) // abs(b)
    return size if (a < 0) == (b < 0) else -size


def remainder(a: Any, b: Any) -> Any:
    """With the sign of a."""
    return a - b * quotient(a, b)


def modulo(a: Any, b: Any) -> Any:
    """With the sign of b."""
    return a % b


def less(a: Any, b: Any) -> int:
    return 1 if a < b else 0


def greater(a: Any, b: Any) -> int:
    return 1 if a > b else 0


def equal(a: Any, b: Any) -> int:
    return 1 if a == b else 0


def logical_not(a: Any) -> int:
    return 0 if a else 1
