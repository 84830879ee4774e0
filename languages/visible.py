"""Makes program text and output safe to show on a terminal."""

_SYMBOLS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\n\t"}
_SYMBOLS.update(dict.fromkeys([*range(0x80, 0xA0), *range(0xD800, 0xE000), 0x2028, 0x2029], 0xFFFD))
# These reorder the text around them, so that code could read as other than it runs.
_SYMBOLS.update(dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)], 0xFFFD))
_SYMBOLS[0x7F] = 0x2421


def visible(text: str) -> str:
    """`text` with each control character but tab and line feed replaced by a one-cell symbol."""
    return text.translate(_SYMBOLS)
