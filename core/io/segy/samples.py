"""The sample formats of SEG-Y, decoded by their definitions."""

from dataclasses import dataclass

import numpy as np

from ...data.arrays import Floats, Integers


@dataclass(frozen=True)
class SampleFormat:
    """`letter` is numpy's kind of number."""

    name: str
    size: int
    letter: str


IBM, IEEE, DOUBLE = 1, 5, 6
FORMATS = {
    IBM: SampleFormat("32-bit IBM float", 4, "u"),
    2: SampleFormat("32-bit integer", 4, "i"),
    3: SampleFormat("16-bit integer", 2, "i"),
    IEEE: SampleFormat("32-bit IEEE float", 4, "f"),
    DOUBLE: SampleFormat("64-bit IEEE float", 8, "f"),
    7: SampleFormat("24-bit integer", 3, "i"),
    8: SampleFormat("8-bit integer", 1, "i"),
    9: SampleFormat("64-bit integer", 8, "i"),
    10: SampleFormat("32-bit unsigned integer", 4, "u"),
    11: SampleFormat("16-bit unsigned integer", 2, "u"),
    12: SampleFormat("64-bit unsigned integer", 8, "u"),
    15: SampleFormat("24-bit unsigned integer", 3, "u"),
    16: SampleFormat("8-bit unsigned integer", 1, "u"),
}

# An IBM float is sign * 16^(exponent - 64) * fraction / 2^24; its first byte holds sign and exponent.
_FIRST_BYTES = np.arange(256)
_IBM_SCALES = np.where(_FIRST_BYTES < 128, 1.0, -1.0) * 16.0 ** (_FIRST_BYTES % 128 - 64) / 2**24


def decode(raw: Integers, code: int, order: str) -> Floats:
    """(trace, byte) to (trace, sample) in single precision. What that cannot hold becomes infinite."""
    form = FORMATS[code]
    raw = np.ascontiguousarray(raw)
    if form.size == 3:
        digits = raw.reshape(len(raw), raw.shape[1] // 3, 3).astype(np.int32)
        high, middle, low = np.moveaxis(digits if order == ">" else digits[..., ::-1], -1, 0)
        whole = high << 16 | middle << 8 | low
        return (whole - ((high >> 7) << 24) if form.letter == "i" else whole).astype(np.float32)
    words = raw.view(f"{order}{form.letter}{form.size}")
    with np.errstate(over="ignore", invalid="ignore"):
        if code == IBM:
            words = words.astype(np.uint32)
            return ((words & 0xFFFFFF) * _IBM_SCALES[words >> 24]).astype(np.float32)
        return words.astype(np.float32)


def unnormalised_share(raw: Integers, order: str) -> float:
    """The share of non-zero IBM floats whose first hex digit is 0, as happens to mislabelled IEEE."""
    fractions = np.ascontiguousarray(raw).view(f"{order}u4") & 0xFFFFFF
    return float(
        np.count_nonzero((fractions > 0) & (fractions < 0x100000)) / max(np.count_nonzero(fractions), 1)
    )
