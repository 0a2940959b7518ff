import struct

import numpy as np
import pytest

from raylith.core.io.notes import Notes

SHORT_WORDS = (29, 71, 89, 105, 109, 115, 117, 169, 215)


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def text_file(tmp_path):
    def write(text, name="table.txt", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def segy(tmp_path):
    """Writes SEG-Y byte by byte from the standard, sharing no code with the reader.

    `values` is (trace, sample), or a list of each trace's bytes. `words` and `binary` map bytes to values.
    """

    def write(values, words=None, binary=None, order=">", code=5, name="line.sgy", text="", extended=b""):
        if isinstance(values, np.ndarray):
            samples, values = values.shape[1], [row.astype(order + "f4").tobytes() for row in values]
        else:
            samples = len(values[0]) // {3: 2, 6: 8, 7: 3, 8: 1, 9: 8, 11: 2, 12: 8, 15: 3, 16: 1}.get(
                code, 4
            )
        head = bytearray(text.ljust(3200).encode("cp037") + bytes(400))
        for byte, value in ({3217: 4000, 3221: samples, 3225: code} | (binary or {})).items():
            struct.pack_into(order + "H", head, byte - 1, value % 2**16)
        parts = [] if name.endswith(".su") else [head, extended]
        for trace, raw in enumerate(values):
            header = bytearray(240)
            for byte, column in ({115: samples, 117: 4000} | (words or {})).items():
                size, value = (
                    2 if byte in SHORT_WORDS else 4,
                    int(np.broadcast_to(column, len(values))[trace]),
                )
                header[byte - 1 : byte - 1 + size] = (value % 256**size).to_bytes(
                    size, "big" if order == ">" else "little"
                )
            parts += [header, raw]
        path = tmp_path / name
        path.write_bytes(b"".join(parts))
        return path

    return write
