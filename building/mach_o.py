"""Checks a wheel for macOS as far as that can be done without a Mac. Its arguments are wheels."""

import re
import struct
import sys
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

_MAGIC, _DYLIB = 0xFEEDFACF, 6
_PROCESSORS = {"x86_64": 0x01000007, "arm64": 0x0100000C}
_SYMBOLS, _LIBRARY, _SIGNATURE, _MINIMUM, _BUILD_VERSION = 0x2, 0xC, 0x1D, 0x24, 0x32
_UNDEFINED, _EXPORTED = 0x01, 0x0F
_SYSTEM = 1  # The number of the one library. Other symbols are left to whatever loads the module.
_CODE_DIRECTORY, _AD_HOC = 0xFADE0C02, 2


def faults(data: bytes, name: str, processor: str, oldest: tuple[int, int]) -> Iterator[str]:
    """What would keep the module `name` from loading on that processor and version of macOS."""
    magic, cpu, _, kind, count = struct.unpack_from("<5I", data)
    if (magic, cpu, kind) != (_MAGIC, _PROCESSORS[processor], _DYLIB):
        yield f"it is not a library for {processor}"
        return
    commands: dict[int, int] = {}
    at = 32
    for _ in range(count):
        command, size, first = struct.unpack_from("<3I", data, at)
        if command == _LIBRARY and _text(data, at + first) != "/usr/lib/libSystem.B.dylib":
            yield f"it needs {_text(data, at + first)}"
        commands[command] = at + 8
        at += size

    at = commands[_MINIMUM] if _MINIMUM in commands else commands[_BUILD_VERSION] + 4
    if (data[at + 2], data[at + 1]) > oldest:
        yield f"it needs macOS {data[at + 2]}.{data[at + 1]}"

    table, count, names = struct.unpack_from("<3I", data, commands[_SYMBOLS])
    exported: list[str] = []
    for offset, kind, _, _, library, _ in struct.iter_unpack("<I4BQ", data[table:][: 16 * count]):
        symbol = _text(data, names + offset)
        if kind == _EXPORTED:
            exported.append(symbol)
        elif kind == _UNDEFINED and library != _SYSTEM and not re.match("__?Py", symbol):
            yield f"neither Python nor the system has {symbol}"
    if f"_PyInit_{name}" not in exported:
        yield f"it does not export PyInit_{name}"

    if processor == "arm64" and not (
        _SIGNATURE in commands and _is_signed(data, commands[_SIGNATURE])
    ):
        yield "it has no valid ad hoc signature"


def _text(data: bytes, at: int) -> str:
    return data[at : data.index(0, at)].decode()


def _is_signed(data: bytes, command: int) -> bool:
    """Whether the signature holds the hash of every page before it."""
    (start,) = struct.unpack_from("<I", data, command)
    directory = data[start + struct.unpack_from(">I", data, start + 16)[0] :]
    magic, _, _, flags, hashes, _, _, _, end, page_bits = struct.unpack_from(">9I3xB", directory)
    pages = (data[at : min(at + (1 << page_bits), end)] for at in range(0, end, 1 << page_bits))
    is_ad_hoc = magic == _CODE_DIRECTORY and flags & _AD_HOC != 0
    wanted = b"".join(sha256(page).digest() for page in pages)
    return is_ad_hoc and end == start and directory[hashes:].startswith(wanted)


def check(path: Path) -> None:
    major, minor, processor = path.stem.rpartition("-macosx_")[2].split("_", 2)
    with ZipFile(path) as wheel:
        loops = [name.removesuffix(".pxd") for name in wheel.namelist() if name.endswith(".pxd")]
        for loop in loops:
            data = wheel.read(f"{loop}.abi3.so")
            if found := [*faults(data, Path(loop).name, processor, (int(major), int(minor)))]:
                sys.exit(f"{path.name}, {loop}: {'; '.join(found)}")
    print(f"ok: {len(loops)} modules in {path.name}, read but not run")


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        check(Path(argument))
