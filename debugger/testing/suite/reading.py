"""Reads a suite, and the files that it names. All of its mistakes are reported at once."""

import os
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import contextmanager
from math import isfinite
from typing import Any
from unicodedata import category

from ....languages import Diagnostic, Language, LoadError, Options, Source
from ....languages.contract.ability_checks import EXPLORING, supports
from ....languages.contract.diagnostics import quoted, suggest
from ....languages.contract.options import checked_options
from ....languages.contract.source import SourceError, read_source
from ....languages.registry import LanguageError, installed, language_of, read_program
from ... import commands
from ...shell_words import shell_line
from .fields import LARGEST, Field, Mistake
from .files import ENDING
from .model import USUAL_STEPS, VERSION, Suite, SuiteError, Test
from .validation import validate
from .vary_key import read_variables

_SUITE_KEYS = ("version", "program", "with", "options", "defaults", "test")
_MOST_MISTAKES = 20
_MOST_POINTS = 10**9
_EXAMPLE = 'a line [[test]], and under it name = "adds two numbers"'


def read_suite(path: str, program: Sequence[str] = ()) -> Suite:
    """`program` tells the language, if the suite names none. Raises `SuiteError`, or `SourceError`
    if there is no such file."""
    return parse_suite(read_source(path), program)


def parse_suite(source: Source, program: Sequence[str] = ()) -> Suite:
    mistakes: list[Diagnostic] = []
    try:
        suite = _Reader(source, program, mistakes).suite()
        if not mistakes:
            return suite
    except Mistake as mistake:
        mistakes.append(mistake.diagnostic)
    in_order = sorted(set(mistakes), key=lambda one: (one.span, one.message))
    raise SuiteError.of(in_order[:_MOST_MISTAKES], source)


def _attribute(key: str) -> str:
    return "helpers" if key == "with" else key.replace("-", "_")


def _texts(field: Field) -> tuple[str, ...]:
    return tuple(item.text() for item in field.items())


def _name(field: Field) -> str:
    name = field.text().strip()
    if len(name.splitlines()) != 1 or any(category(letter) == "Cc" for letter in name):
        raise field.must_be("one line of text", "say in a few words what the test is about")
    return name


def _points(field: Field) -> float:
    if isinstance(points := field.raw, float) and isfinite(points) and 0 <= points <= _MOST_POINTS:
        return points
    if type(points) is not int:
        raise field.must_be("a number, 0 or more", "write it without quotes, as in 2 or 0.5")
    return field.whole(0, _MOST_POINTS)


class _Reader:
    def __init__(self, source: Source, program: Sequence[str], mistakes: list[Diagnostic]) -> None:
        self._source, self._mistakes = source, mistakes
        self._root = Field.parse(source)
        self._fields = fields = self._root.table("")
        if "version" in fields and (version := fields["version"].whole(1)) > VERSION:
            message = f"this suite is of version {version}, and this stackdbg reads only {VERSION}"
            raise fields["version"].mistake(message, "install a newer stackdbg")
        self._keys = self._test_keys()
        for field in fields.values():
            if field.key not in _SUITE_KEYS:
                mistakes.append(self._misplaced(field).diagnostic)
        named = [*fields["program"].items()] if "program" in fields else []
        self._program = tuple(map(self._path, named)) or self._program_in(
            os.path.dirname(source.name)
        )
        if not self._program and program and os.path.isdir(program[0]):
            self._program = self._program_in(program[0])
            program = ()
        self._language = self._language_of(self._program or program, next(iter(named), self._root))
        self._helpers: tuple[Source, ...] = ()
        self._shared_options: Options = {}
        self._references: dict[tuple[str, ...], tuple[Source, ...]] = {}

    def _test_keys(self) -> dict[str, Callable[[Field], object]]:
        return {
            "name": _name,
            "points": _points,
            "input": Field.text,
            "setup": _texts,
            "run": Field.text,
            "exit": Field.whole,
            "output": Field.text,
            "match": lambda field: field.choice("exact", "contains", "words"),
            "expect": _texts,
            "calls": _texts,
            "max-steps": lambda field: field.whole(1, LARGEST),
            "fill": lambda field: field.choice("zero", "random"),
            "warnings": lambda field: field.choice("allow", "fail"),
            "schedules": lambda field: field.choice("default", "all"),
            "visibility": lambda field: field.choice(
                "visible", "hidden", "after_due_date", "after_published"
            ),
            "vary": read_variables,
            "cases": lambda field: field.whole(1, LARGEST),
            "reference": self._reference,
            "same": _texts,
            "options": self._options,
            "with": self._helper_files,
        }

    @contextmanager
    def _going_on(self) -> Generator[None]:
        try:
            yield
        except Mistake as mistake:
            self._mistakes.append(mistake.diagnostic)

    def suite(self) -> Suite:
        fields, tests = self._fields, list[Test]()
        if "options" in fields:
            self._shared_options = self._options(fields["options"])
        if "with" in fields:
            self._helpers = self._helper_files(fields["with"])
        options = self._shared_options
        defaults = fields["defaults"].table("[defaults]") if "defaults" in fields else {}
        base = {"max_steps": max(USUAL_STEPS, int(options.get("max-steps", 0)))}
        base |= self._values(defaults)
        for field in fields["test"].items() if "test" in fields else ():
            with self._going_on():
                tests.append(self._test(field, defaults, base, tests))
        if not (tests or self._mistakes):
            raise self._root.mistake("this suite has no tests", f"add {_EXAMPLE}")
        language, helpers = self._language, self._helpers
        return Suite(self._source, language, self._program, helpers, options, tuple(tests))

    def _misplaced(self, field: Field) -> Mistake:
        if field.key in self._keys:
            advice = "put it under [[test]], or for all tests under [defaults]"
            return field.key_mistake(f"{quoted(field.key)} is a key of a test", advice)
        return field.unknown_key(_SUITE_KEYS, "a suite")

    # Tests.

    def _values(self, fields: Mapping[str, Field]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key, field in fields.items():
            with self._going_on():
                if key in _SUITE_KEYS and key not in self._keys:
                    advice = "move it to the top of the file, above the first line in brackets"
                    raise field.key_mistake(f"{quoted(key)} is a key of the whole suite", advice)
                if key not in self._keys:
                    raise field.unknown_key(self._keys, "a test")
                values[_attribute(key)] = self._keys[key](field)
        return values

    def _test(
        self, field: Field, defaults: Mapping[str, Field], base: dict[str, Any], earlier: list[Test]
    ) -> Test:
        own = field.table(_EXAMPLE)
        fields, values = {**defaults, **own}, {**base, **self._values(own)}
        if "name" not in fields:
            raise field.mistake("this test has no name", 'add name = "what it is about"')
        test = Test("", len(earlier) + 1, fields["name"].span)._replace(**values)
        if any(_attribute(key) not in values for key in fields if key in self._keys):
            return test  # That has been reported, and more would only follow from it.
        if any(other.name == test.name for other in earlier):
            advice = "each has a column in the grades, so give this one another name"
            raise fields["name"].mistake(f"two tests are named {quoted(test.name)}", advice)
        validate(test, fields)
        if "same" in own and "reference" not in fields:
            raise own["same"].key_mistake("`same` needs a `reference`", "name the model answer")
        if "match" in own and test.output is None and not test.reference:
            raise own["match"].key_mistake("`match` needs an `output`", "give the text to look for")
        explores = test.schedules == "all" and supports(self._language, EXPLORING)
        if explores and commands.parse(test.run)[0].name != "continue":
            advice = 'move this to `setup`, or give this test schedules = "default"'
            raise fields["run"].mistake("to try all schedules, `run` must be `continue`", advice)
        return test

    def _options(self, field: Field) -> Options:
        options: dict[str, int | str] = {}
        for name, option in field.table('options = { NAME = "VALUE" }').items():
            try:
                options |= checked_options(self._language, {name: option.raw})
            except LanguageError as error:
                raise option.key_mistake(*str(error).split("; ", 1)) from None
        return options

    # Files.

    def _path(self, field: Field) -> str:
        name = field.text().replace("\\", "/")  # A suite travels between systems.
        if not name or "\0" in name:
            raise field.must_be("a file's name")
        return os.path.normpath(os.path.join(os.path.dirname(self._source.name), name))

    def _program_in(self, folder: str) -> tuple[str, ...]:
        """The file there that has the suite's name."""
        stem = os.path.join(folder, os.path.basename(self._source.name).removesuffix(ENDING))
        paths = (stem + ending for one in installed().values() for ending in one.endings)
        return tuple(filter(os.path.isfile, paths))[:1]

    def _language_of(self, paths: Sequence[str], field: Field) -> Language:
        if not paths:
            advice = 'add program = ["FILE"] at the top, with the name of the file to test'
            raise field.mistake("this suite names no program", advice)
        try:
            language = language_of(paths[0])
        except LanguageError as error:
            message, _, advice = str(error).partition("; use --lang, or ")
            raise field.mistake(message, f"use {advice}") from None
        if len(paths) > 1 and not language.several_files:
            raise field.mistake(f"{language.title} programs are one file", "name only that")
        return language

    def _files(self, field: Field, after: int = 0) -> tuple[Source, ...]:
        """They are loaded `after` so many others."""
        paths = [*map(self._path, field.items())]
        if paths and len(paths) + after > 1 and not self._language.several_files:
            advice = "give the program its data with `setup`"
            raise field.mistake(f"{self._language.title} programs are one file", advice)
        for path, item in zip(paths, field.items(), strict=True):
            if not os.path.isfile(path):
                folder, name = os.path.split(path)
                others = os.listdir(folder or ".") if os.path.isdir(folder or ".") else ()
                advice = suggest(name, others) or "a path starts from the suite's own folder"
                raise item.mistake(f"there is no file {path}", advice)
        try:
            return tuple(read_program(paths, self._language.name)[1]) if paths else ()
        except SourceError as error:
            raise field.mistake(str(error).replace(": error: ", ": ", 1)) from None

    def _helper_files(self, field: Field) -> tuple[Source, ...]:
        return self._files(field, after=len(self._program) or 1)

    def _reference(self, field: Field) -> tuple[Source, ...]:
        names = _texts(field)
        if names not in self._references:
            sources = self._files(field)
            try:
                if sources:
                    self._language.load([*sources, *self._helpers], self._shared_options)
            except LoadError as error:  # Its messages would quote the source.
                span = next(one.span for one in error.diagnostics if one.severity == "error")
                file = shell_line([span.file if span else sources[0].name])
                advice = f"`stackdbg check {file}` says why"
                raise field.mistake(f"the reference has an error at {span}", advice) from None
            self._references[names] = sources
        return self._references[names]
