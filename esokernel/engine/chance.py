"""Random numbers, each computed from the seed and the count of earlier draws.

Numbers come from SplitMix64, and tosses (0 to 3) from SHAKE-128. Both are made a block at a time,
because in Python one large operation is much faster than many small ones. For SplitMix64 one large
integer holds the whole block, a number in each slot of 128 bits, so that a product cannot spill
into the next slot:

    slots = n0 + (n1 << 128) + (n2 << 256) + ...
    (slots * factor) & _LOW_HALVES       # each number times the factor, modulo 2**64
"""

import hashlib
import struct

_NUMBERS = 256  # in a block
_TOSSES = 1024

_GAMMA = 0x9E3779B97F4A7C15
_WORD = (1 << 64) - 1
_SLOTS = struct.Struct("<" + "Q8x" * _NUMBERS)
_ONES = int.from_bytes(_SLOTS.pack(*[1] * _NUMBERS), "little")
_LOW_HALVES = _ONES * _WORD
_GAMMAS = int.from_bytes(_SLOTS.pack(*range(1, _NUMBERS + 1)), "little") * _GAMMA
_LOW_TWO_BITS = bytes(range(4)) * 64


def numbers(seed: int, draws: int) -> tuple[int, ...]:
    """The next block of 64-bit numbers, after `draws` draws."""
    state = (_key(seed) + draws * _GAMMA) & _WORD
    slots = (_ONES * state + _GAMMAS) & _LOW_HALVES
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        slots = ((slots ^ slots >> shift) & _LOW_HALVES) * factor & _LOW_HALVES
    return _SLOTS.unpack((slots ^ slots >> 31).to_bytes(_SLOTS.size, "little"))


def tosses(seed: int, draws: int) -> bytes:
    """The next numbers from 0 to 3 after `draws` draws, up to the end of their block."""
    block, index = divmod(draws, _TOSSES)
    noise = hashlib.shake_128(f"{_key(seed)} {block}".encode()).digest(_TOSSES)
    return noise[index:].translate(_LOW_TWO_BITS)


def _key(seed: int) -> int:
    return int.from_bytes(hashlib.sha256(hex(seed).encode()).digest()[:8], "big")
