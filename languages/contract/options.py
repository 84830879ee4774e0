"""Checks options, whether they come from the command line, an editor or Python."""

import re
from collections.abc import Mapping

from ..registry import LanguageError, installed
from .diagnostics import quoted, suggest
from .language import Language, Option, Options

_LARGEST_NUMBER = 2**61
_SHARED = (
    Option("max-steps", "stop after N machine steps"),
    Option("seed", "the seed for whatever the language leaves to chance"),
)


def every_option() -> dict[str, Option]:
    """The shared options, then those of each installed language."""
    own = (option for language in installed().values() for option in language.options)
    return {option.name: option for option in (*_SHARED, *own)}


def owners(name: str) -> str:
    """The languages that have an option to themselves; empty for a shared one."""
    languages = installed().values()
    return " and ".join(one.title for one in languages if name in (o.name for o in one.options))


def checked_options(language: Language, given: Mapping[str, object], prefix: str = "") -> Options:
    """Those of `given` that are not None. A `LanguageError` spells names after `prefix`."""
    allowed = {option.name: option for option in (*_SHARED, *language.options)}
    options: dict[str, int | str] = {}
    for name, value in given.items():
        if value is None:
            continue
        if name in allowed:
            options[name] = option_value(allowed[name], str(value), prefix)
        elif owners(name):
            raise LanguageError(
                f"{prefix}{name} is for {owners(name)} programs, not {language.title}"
            )
        else:
            advice = suggest(name, every_option()) or f"the options are {', '.join(allowed)}"
            raise LanguageError(f"there is no option {quoted(name)}; {advice}")
    return options


def option_value(option: Option, text: str, prefix: str = "--") -> int | str:
    if option.choices:
        if text in option.choices:
            return text
        wanted = " or ".join(option.choices)
    elif not re.fullmatch(r"-?[0-9]+(?:_[0-9]+|,[0-9]{3})*", text) or len(text) > 100:
        wanted = "a whole number"
    elif (number := int(text.replace(",", ""))) < option.minimum:
        wanted = f"{option.minimum} or more"
    elif number > _LARGEST_NUMBER:
        wanted = f"{_LARGEST_NUMBER:,} or less"
    else:
        return number
    raise LanguageError(f"{prefix}{option.name} must be {wanted}, not {quoted(text)}")
