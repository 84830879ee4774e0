"""What every C compiler is told."""

from .translation import ABI3, CHECKED

MACROS: list[tuple[str, str | None]] = [("Py_LIMITED_API", "0x030B0000")] if ABI3 else []

_TRAPS = [
    "-fsanitize=signed-integer-overflow,integer-divide-by-zero,shift",
    "-fsanitize-undefined-trap-on-error",
]
# For all but MSVC. Python's own flags make signed overflow wrap, which would hide a reliance on it.
FLAGS = ["-O2", "-g0", "-DNDEBUG", "-fno-wrapv", *(_TRAPS if CHECKED else [])]
