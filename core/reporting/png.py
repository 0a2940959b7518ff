"""Images of 256 colours as PNG, and the colour maps for them."""

import base64
import struct
import zlib
from collections.abc import Sequence

import numpy as np

from ..data import Integers, Scale
from ..data.display import DIVERGING_COLOURS

_ANCHORS = {
    # Viridis (van der Walt and Smith, CC0) at nine even steps.
    Scale.SEQUENTIAL: "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725",
    Scale.DIVERGING: DIVERGING_COLOURS,
}


def colour_ramp(scale: Scale) -> Integers:
    """255 RGB rows, from the lowest value to the highest."""
    anchors = colour_rows(_ANCHORS.get(scale, _ANCHORS[Scale.SEQUENTIAL]).split())
    places, known = np.linspace(0, 1, 255), np.linspace(0, 1, len(anchors))
    return (
        np.stack([np.interp(places, known, channel) for channel in anchors.T], axis=1)
        .round()
        .astype(np.uint8)
    )


def colour_rows(colours: Sequence[str]) -> Integers:
    """RGB rows of "#rrggbb" colours."""
    return np.array([list(bytes.fromhex(colour[1:])) for colour in colours], np.uint8)


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def png_address(pixels: Integers, colours: Integers) -> str:
    """A data: address. `pixels` is (row, column): 0 is transparent, and n is row n − 1 of `colours`."""
    height, width = pixels.shape
    lines = np.pad(pixels.astype(np.uint8), ((0, 0), (1, 0)))  # Each line starts with its filter: none.
    image = b"".join(
        (
            b"\x89PNG\r\n\x1a\n",
            _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0)),
            _chunk(b"PLTE", b"\xff\xff\xff" + colours.astype(np.uint8).tobytes()),
            _chunk(b"tRNS", b"\0"),
            _chunk(b"IDAT", zlib.compress(lines.tobytes(), 3)),
            _chunk(b"IEND", b""),
        )
    )
    return "data:image/png;base64," + base64.b64encode(image).decode()
