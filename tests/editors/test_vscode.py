"""Keeps the VS Code extension's data in step with the languages. `make check-editors` runs it."""

import json
import runpy
from importlib.metadata import version
from pathlib import Path

import pytest

from stackdbg.languages.registry import installed
from support.sessions import BUILT_IN, LANGUAGES

FOLDER = Path(__file__).parents[2] / "editors/vscode"
MANIFEST = json.loads((FOLDER / "package.json").read_text(encoding="utf-8"))
CONTRIBUTES = MANIFEST["contributes"]
(DEBUGGER,) = CONTRIBUTES["debuggers"]
ATTRIBUTES = DEBUGGER["configurationAttributes"]["launch"]["properties"]
OPTIONS = ATTRIBUTES["options"]["properties"]


def test_every_language_is_listed_wherever_languages_are():
    names = LANGUAGES
    assert [entry["id"] for entry in CONTRIBUTES["languages"]] == names
    for part in ("breakpoints", "grammars", "semanticTokenScopes"):
        assert [entry["language"] for entry in CONTRIBUTES[part]] == names
    assert DEBUGGER["languages"] == names
    assert ATTRIBUTES["lang"]["examples"] == names


@pytest.mark.parametrize("entry", CONTRIBUTES["languages"], ids=lambda entry: entry["id"])
def test_endings_are_the_languages_own(entry):
    language = installed()[entry["id"]]
    assert entry["aliases"] == [language.title]
    assert set(entry["extensions"]) == set(language.endings) - set(language.binary_endings)


def test_the_grammars_are_current_and_all_in_use():
    made = runpy.run_path(str(FOLDER / "grammars.py"))["files"]()
    assert {path: path.read_text(encoding="utf-8") for path in made} == made, "run `make grammars`"
    used = [entry["configuration"] for entry in CONTRIBUTES["languages"]]
    used += [entry["path"] for entry in CONTRIBUTES["grammars"]]
    assert {FOLDER / name for name in used} == set(made)


def test_options_are_the_languages_own():
    options = [option for language in BUILT_IN.values() for option in language.options]
    assert set(OPTIONS) == {"seed", "max-steps", *(option.name for option in options)}
    for option in options:
        schema = OPTIONS[option.name]
        assert option.help in schema["description"]
        assert schema.get("enum", []) == list(option.choices)
        assert schema.get("minimum", 0) == option.minimum


def test_the_edition_setting_offers_the_languages_own():
    setting = CONTRIBUTES["configuration"]["properties"]["stackdbg.lc3Edition"]
    assert setting["enum"] == [setting["default"], *OPTIONS["lc3-edition"]["enum"]]


def test_ready_made_configurations_use_declared_attributes():
    bodies = [snippet["body"] for snippet in DEBUGGER["configurationSnippets"]]
    for configuration in [*DEBUGGER["initialConfigurations"], *bodies]:
        assert set(configuration) - set(ATTRIBUTES) == {"type", "request", "name"}
        assert "program" in configuration


def test_the_version_is_stackdbgs():
    assert MANIFEST["version"] == version("stackdbg")
    assert f"stackdbg-{MANIFEST['version']}.vsix" in (FOLDER / "README.md").read_text("utf-8")
