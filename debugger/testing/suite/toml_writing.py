"""Writes a value as TOML, as a person would."""

import json
from collections.abc import Mapping, Sequence
from typing import cast

_WIDEST_LIST = 80


def toml_of(value: object) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, Mapping):
        pairs = cast(Mapping[str, object], value).items()
        return f"{{ {', '.join(f'{key} = {toml_of(one)}' for key, one in pairs)} }}"
    if isinstance(value, Sequence):
        items = [*map(toml_of, cast(Sequence[object], value))]
        if len(line := f"[{', '.join(items)}]") <= _WIDEST_LIST:
            return line
        return "".join(["[\n", *(f"    {item},\n" for item in items), "]"])
    return str(value)


def _text(text: str) -> str:
    if text.isprintable() and "'" not in text and ('"' in text or "\\" in text):
        return f"'{text}'"
    # JSON's escapes are TOML's too, but it leaves DEL as it is.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
