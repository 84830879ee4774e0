"""Reads the settings file. It is the user's own writing, so it is never changed or moved."""

import os
import string
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple, cast

from ...debugger.user_folders import config_folder
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.contract.source import SourceError, read_source
from .keys import ACTIONS, PLAYER_ACTIONS, Keys

_VERSION = 1
_MODIFIERS = ("alt", "ctrl", "shift")
_NEEDED_TO_MOVE = ("up", "down", "left", "right", "home", "end", "pageup", "pagedown")
_NEEDED_TO_TYPE = ("enter", "tab", "backspace", "delete")
_NAMED_KEYS = (
    *_NEEDED_TO_MOVE,
    *_NEEDED_TO_TYPE,
    *("space", "escape", "insert"),
    *(f"f{number}" for number in range(1, 25)),
)
_SPELLINGS = {"esc": "escape", "ctrl+/": "ctrl+slash"}
# A settings file may have given their keys away before they existed, so they give way.
_NEWER_THAN_THE_FORMAT = (
    *("explore", "last-choice", "eval", "call", "undo-code", "hits", "history", "calls"),
    *("printed", "next-result", "previous-result", "come-back", "line-values", "tests"),
)
_RESERVED = {
    **dict.fromkeys(_NEEDED_TO_MOVE, "moves the cursor"),
    **dict.fromkeys(_NEEDED_TO_TYPE, "is needed for typing"),
    **dict.fromkeys(("ctrl+h", "ctrl+i", "ctrl+m"), "is Backspace, Tab or Enter to a terminal"),
    "ctrl+p": "opens the palette",
    "ctrl+q": "always quits",
}
_USED_WHILE_TYPING = ("escape", "save")
# The player's one stands in for the debug screen's, so they can have the same key.
_NEVER_TOGETHER = {"play", "pause-or-continue"}


class Settings(NamedTuple):
    """`problems` tells of each mistake. What it spoils is left out, and so has its default."""

    theme: str | None
    keys: dict[str, Keys]
    problems: list[str]


class _Mistake(Exception):
    pass


def settings_path() -> Path:
    return config_folder() / "settings.toml"


def read_settings(themes: Collection[str]) -> Settings:
    path = settings_path()
    try:
        table = _table(str(path))
    except _Mistake as mistake:
        return Settings(None, {}, [f"{mistake}; no settings are used"])
    known = ("version", "theme", "keys")
    problems = [_unknown("setting", name, known) for name in table if name not in known]
    theme = table.get("theme")
    if theme is not None and (not isinstance(theme, str) or theme not in themes):
        problems.append(_unknown("theme", str(theme), themes))
        theme = None
    keys = _keys(table.get("keys", {}), problems)
    return Settings(theme, keys, [f"{path}: {problem}" for problem in problems])


def _table(path: str) -> dict[str, Any]:
    if not os.path.exists(path):
        return {}
    import tomllib  # Most launches have no file to read.

    try:
        table = tomllib.loads(read_source(path).text + "\n")
    except SourceError as error:
        raise _Mistake(error) from None
    except (ValueError, RecursionError) as error:
        raise _Mistake(f"{path}: {error}") from None
    if (version := table.get("version", _VERSION)) != _VERSION:
        raise _Mistake(f"{path}: this stackdbg reads version {_VERSION}, not {version!r}")
    return table


def _unknown(what: str, name: str, known: Collection[str]) -> str:
    advice = suggest(name, known)
    return f"there is no {what} {quoted(name)}" + (advice and f"; {advice}")


def _keys(table: object, problems: list[str]) -> dict[str, Keys]:
    if not isinstance(table, dict):
        problems.append("`keys` must be a table, begun by the line [keys]")
        return {}
    defaults = {action.id: action.keys for action in (*ACTIONS, *PLAYER_ACTIONS)}
    chosen: dict[str, Keys] = {}
    for action, value in cast(dict[str, object], table).items():
        if action not in defaults:
            problems.append(_unknown("action", action, defaults))
            continue
        try:
            chosen[action] = _keys_for(action, value, defaults[action])
        except _Mistake as mistake:
            problems.append(f"{quoted(action)} keeps its default: {mistake}")
    taken = {key for action, keys in chosen.items() for key in keys if key not in defaults[action]}
    for action in _NEWER_THAN_THE_FORMAT:
        if action not in chosen and taken.intersection(defaults[action]):
            chosen[action] = tuple(key for key in defaults[action] if key not in taken)
    # An action that goes back to its default may clash in its turn.
    while clash := _clash(chosen, defaults):
        action, key, other = clash
        del chosen[action]
        problems.append(
            f"{quoted(action)} keeps its default: {quoted(key)} is taken by {quoted(other)}; "
            f"give {quoted(other)} another key, or [] for none"
        )
    return chosen


def _keys_for(action: str, value: object, default: Keys) -> Keys:
    spellings = cast(list[object], value) if isinstance(value, list) else [value]
    named = (one if one in default else _key(one) for one in map(_text, spellings))
    keys = tuple(dict.fromkeys(named))
    if "ctrl+slash" in keys and "ctrl+underscore" not in keys:  # As most terminals send it.
        keys += ("ctrl+underscore",)
    for key in keys:
        if key in _RESERVED and key not in default:
            raise _Mistake(f"{quoted(key)} {_RESERVED[key]}")
    if action in _USED_WHILE_TYPING and all(len(key) == 1 or key == "space" for key in keys):
        raise _Mistake("it is used in the editor, so it needs a key that types nothing")
    return keys


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise _Mistake('give a key in quotes, such as "f7", or a list of them')
    return value


def _key(spelling: str) -> str:
    """As Textual names it, except that a character stands for itself."""
    if len(spelling) == 1 and spelling.isprintable():
        return "space" if spelling == " " else spelling
    lowered = spelling.lower()
    if lowered in _SPELLINGS:
        return _SPELLINGS[lowered]
    *held, name = lowered.split("+")
    is_letter = len(name) == 1 and name in string.ascii_lowercase
    if held == ["shift"] and is_letter:
        return name.upper()
    if set(held) <= set(_MODIFIERS) and (name in _NAMED_KEYS or is_letter):
        return "+".join([*sorted(set(held)), name])
    bases = (*_NAMED_KEYS, *string.ascii_lowercase)
    known = [*_NAMED_KEYS, *(f"{one}+{base}" for one in _MODIFIERS for base in bases)]
    raise _Mistake(_unknown("key", spelling, known))


def _clash(chosen: dict[str, Keys], defaults: dict[str, Keys]) -> tuple[str, str, str] | None:
    """An action, its key, and another action with that key. Of two, the later one gives way."""
    for action in reversed(chosen):
        for other, keys in (defaults | chosen).items():
            if other == action or {action, other} == _NEVER_TOGETHER:
                continue
            for key in chosen[action]:
                if key in keys and key not in defaults[action]:
                    return action, key, other
    return None
