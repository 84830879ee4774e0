"""A suite and its tests, as data."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ....languages import Diagnostic, Language, Options, Source, Span
from ....languages.reporting.report import report
from ..varying.variable import Value, Variable
from .templates import filled_command, filled_expression, filled_text

VERSION = 1
USUAL_STEPS = 1_000_000
Match = Literal["exact", "contains", "words"]


class SuiteError(Exception):
    """The suite itself is wrong. The message gives each mistake, with its line."""

    @classmethod
    def of(cls, mistakes: Sequence[Diagnostic], source: Source) -> "SuiteError":
        return cls("\n".join(report(one, [source]) for one in mistakes))


class Test(NamedTuple):
    """Its `number` in the suite and the `span` of its name; then the keys of docs/suites.md, of
    which `with` is `helpers`."""

    name: str
    number: int
    span: Span
    points: float = 1
    input: str = ""
    setup: tuple[str, ...] = ()
    run: str = "continue"
    exit: int = 0
    output: str | None = None
    match: Match = "exact"
    expect: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()
    max_steps: int = USUAL_STEPS
    fill: Literal["zero", "random"] | None = None
    warnings: Literal["allow", "fail"] = "allow"
    schedules: Literal["default", "all"] = "default"
    visibility: str = "visible"
    vary: tuple[Variable, ...] = ()
    cases: int = 10_000
    reference: tuple[Source, ...] = ()
    same: tuple[str, ...] = ("$output",)
    helpers: tuple[Source, ...] = ()
    options: Options = {}  # noqa: RUF012 (a proxy could not be sent to another process)

    @property
    def is_hidden(self) -> bool:
        return self.visibility != "visible"

    def filled(self, values: Mapping[str, Value]) -> "Test":
        """With each `{name}` filled in."""
        if not values:
            return self
        return self._replace(
            input=filled_text(self.input, values),
            setup=tuple(filled_command(line, values) for line in self.setup),
            run=filled_command(self.run, values),
            output=self.output and filled_text(self.output, values),
            expect=tuple(filled_expression(text, values) for text in self.expect),
            calls=tuple(filled_command(f"call {one}", values)[5:] for one in self.calls),
            same=tuple(filled_expression(text, values) for text in self.same),
        )


class Suite(NamedTuple):
    """`program` has the paths of the files that are tested unless others are given. The `helpers`
    are those of the key `with`."""

    source: Source
    language: Language
    program: tuple[str, ...]
    helpers: tuple[Source, ...]
    options: Options
    tests: tuple[Test, ...]

    @property
    def files(self) -> list[Source]:
        """Itself, and all that it brings along."""
        references = {source: None for test in self.tests for source in test.reference}
        return [self.source, *self.all_helpers, *references]

    @property
    def all_helpers(self) -> list[Source]:
        return [*dict.fromkeys(one for test in self.tests for one in self.helpers_for(test))]

    def helpers_for(self, test: Test) -> tuple[Source, ...]:
        return (*self.helpers, *test.helpers)

    def options_for(self, test: Test, seed: int) -> dict[str, int | str]:
        """Those that a run of the test is loaded with."""
        options = {**self.options, **test.options}
        options["max-steps"] = min(test.max_steps, int(options.get("max-steps", test.max_steps)))
        if test.fill and any(option.name == "fill" for option in self.language.options):
            options["fill"] = test.fill
        if options.get("fill") == "random":
            options.setdefault("seed", seed)
        steered = test.schedules == "all" and self.language.steered(options)
        return dict(steered or options)

    def without_helpers(self, sources: Sequence[Source]) -> list[Source]:
        helpers = {source.path for source in self.all_helpers}
        return [source for source in sources if source.path not in helpers] or [sources[0]]

    def chosen(self, text: str) -> list[Test]:
        """The test of just that name, or else all that have the text in theirs."""
        exact = [test for test in self.tests if test.name == text]
        return exact or [test for test in self.tests if text.casefold() in test.name.casefold()]
