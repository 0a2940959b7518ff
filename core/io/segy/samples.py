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
_SURE_NULL = -999.25
_CUSTOMARY_NULLS = np.array([_SURE_NULL, -999, -999.99, -9999, -9999.25, -99999, -999999, 99999], np.float32)
_OUTSIDE, _FAR = 10.0, 1e4
"""Times the loudest data, for a run of equal samples; and times that again for a lone one."""
_ABSURD = 1e19
"""Its square is beyond single precision."""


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


def mask_nulls(values: Floats, loudest: float) -> None:
    """Put NaN for the markers of missing samples, in place. `loudest` is the size of the strongest data.

    A marker is a customary value, or one far beyond the data. Since data can pass through -999 and can be
    clipped, it must also stand in a run of equal samples, or well outside their range.
    """
    sizes, outside = np.abs(values), _OUTSIDE * loudest or _ABSURD
    repeats = (values[:, 1:] == values[:, :-1]) & (sizes[:, 1:] > 0)
    suspect = (sizes >= min(outside, _ABSURD)) | (values == _SURE_NULL)
    if not (suspect.any() or repeats.any()):
        return
    in_run = np.pad(repeats, ((0, 0), (1, 0))) | np.pad(repeats, ((0, 0), (0, 1)))
    places = np.nonzero(suspect | in_run)
    found, size = values[places], sizes[places]
    null = np.isin(found, _CUSTOMARY_NULLS) | (size >= np.where(in_run[places], outside, _FAR * outside))
    values[places] = np.where(null | (size >= _ABSURD), np.nan, found)


def float_words(stored: Integers, code: int) -> Floats:
    """Header words that hold IBM or IEEE floats."""
    values = decode(stored.astype(">i4").view(np.uint8)[None], code, ">")[0]
    return np.where(np.abs(values) < 2**31, values, 0).astype(float)


def unnormalised_share(raw: Integers, order: str) -> float:
    """The share of non-zero IBM floats whose first hex digit is 0, as happens to mislabelled IEEE."""
    fractions = np.ascontiguousarray(raw).view(f"{order}u4") & 0xFFFFFF
    return float(
        np.count_nonzero((fractions > 0) & (fractions < 0x100000)) / max(np.count_nonzero(fractions), 1)
    )
