import inspect
import re
from pathlib import Path
from typing import get_args, get_type_hints

from stackdbg import languages

PUBLIC = {name: getattr(languages, name) for name in languages.__all__}


def classes_in(hint):
    yield from [hint] if inspect.isclass(hint) else []
    for argument in get_args(hint):
        yield from classes_in(argument)


def test_every_type_that_an_adapter_takes_or_gives_is_public():
    bases = [languages.Language, languages.Program, languages.SimpleMachine]
    typed = [method for base in bases for _, method in inspect.getmembers(base, inspect.isfunction)]
    typed += [one for one in PUBLIC.values() if hasattr(one, "_fields")]
    used = {one for it in typed for hint in get_type_hints(it).values() for one in classes_in(hint)}
    assert {one.__name__ for one in used if one.__module__.startswith("stackdbg")} <= set(PUBLIC)


def test_the_guide_names_only_members_that_exist():
    page = (Path(__file__).parents[3] / "docs/adapters.md").read_text(encoding="utf-8")
    named = re.findall(r"`([A-Z]\w+)\.(\w+)`", page)
    assert named
    assert [(owner, name) for owner, name in named if not hasattr(PUBLIC[owner], name)] == []
