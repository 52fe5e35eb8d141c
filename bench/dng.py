"""Wraps a mosaic in the least DNG that a RAW developer opens."""

import struct
from pathlib import Path

BYTE, TEXT, SHORT, LONG, RATIONAL, SIGNED_RATIONAL = 1, 2, 3, 4, 5, 10
CODES = {BYTE: "B", TEXT: "B", SHORT: "H", LONG: "I", RATIONAL: "I", SIGNED_RATIONAL: "i"}
SAMPLES_AT = 1024
SRGB_FROM_XYZ = (32405, -15371, -4985, -9693, 18760, 416, 556, -2040, 10572)


def write_dng(file: Path, samples: bytes, width: int, height: int) -> None:
    """`samples` are RGGB, little-endian, and use all 16 bits."""
    fields: dict[int, tuple[int, list[int]]] = {
        256: (LONG, [width]),
        257: (LONG, [height]),
        258: (SHORT, [16]),  # bits a sample
        259: (SHORT, [1]),  # not compressed
        262: (SHORT, [32803]),  # a mosaic
        271: (TEXT, list(b"Benchmark\0")),
        272: (TEXT, list(b"One\0")),
        273: (LONG, [SAMPLES_AT]),
        277: (SHORT, [1]),  # samples a pixel
        279: (LONG, [len(samples)]),
        33421: (SHORT, [2, 2]),  # the filters' period
        33422: (BYTE, [0, 1, 1, 2]),
        50706: (BYTE, [1, 4, 0, 0]),  # the DNG version
        50721: (SIGNED_RATIONAL, [term for value in SRGB_FROM_XYZ for term in (value, 10000)]),
        50728: (RATIONAL, [9, 10, 1, 1, 8, 10]),  # the light
    }
    directory, values = struct.pack("<2sHIH", b"II", 42, 8, len(fields)), b""
    values_at = len(directory) + 12 * len(fields) + 4
    for tag, (kind, numbers) in fields.items():
        data = struct.pack(f"<{len(numbers)}{CODES[kind]}", *numbers)
        if len(data) > 4:
            data, values = struct.pack("<I", values_at + len(values)), values + data
        directory += struct.pack("<HHI4s", tag, kind, len(numbers) // (2 if kind >= RATIONAL else 1), data)
    file.write_bytes((directory + bytes(4) + values).ljust(SAMPLES_AT, b"\0") + samples)
