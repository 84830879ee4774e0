"""The commands `tests`, `test` and `new-test`."""

import os
from collections.abc import Generator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ...languages import Source
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.contract.source import SourceError, read_source
from ...languages.phrases import counted
from ..replies import CommandError, Reply, Work
from ..saving import save
from ..testing.capturing import captured, new_suite
from ..testing.opening import open_case
from ..testing.results import as_data, verdict
from ..testing.runner import Runner
from ..testing.suite.model import Suite, SuiteError
from ..testing.suite.reading import parse_suite
from ..testing.suite_run import SuiteRun

if TYPE_CHECKING:
    from ..session import Session


def tests(session: "Session", _: str) -> Work[Reply]:
    with _refusing():
        run = _suite_run(session)
        if not run.is_done:
            run = session.suite_run = SuiteRun(_path(session), session.own_sources, run.seed)
            yield from run.run()
    lines: list[str] = []
    for number, result in enumerate(run.results, 1):
        lines.append(f"{number} {'✓' if result.passed else '✗'} {result.test.name}")
        lines += [f"    {result.headline}"] * (not result.passed)
    advice = "" if all(one.passed for one in run.results) else "; `test N` opens one"
    return Reply("\n".join([*lines, verdict(run.results) + advice]), as_data(run.results))


def test(session: "Session", argument: str) -> Work[Reply]:
    with _refusing():
        run = _suite_run(session)
        result = yield from run.result(_index(run.suite, argument))
    if not result.case:
        raise CommandError(result.message)
    message = yield from open_case(session, run.suite, result.case, run.seed)
    text = message or f"{quoted(result.test.name)} passes; this is its run"
    return Reply(text, as_data([result])["tests"][0], moved=True)


def new_test(session: "Session", argument: str) -> Work[Reply]:
    path, name = _path(session), argument.removeprefix('"').removesuffix('"').strip()
    with _refusing():
        if os.path.lexists(path):
            old = read_source(path)
            suite = parse_suite(old, [one.name for one in session.sources])
        else:
            old, suite = Source(path, new_suite(session, path), path=os.path.abspath(path)), None
        if suite and any(one.name == name for one in suite.tests):
            raise CommandError(f"there is a test named {quoted(name)} already; choose another name")
        added = yield from captured(session, name, suite)
        source = old.with_text(f"{old.text.rstrip()}\n\n{added}")
        suite = parse_suite(source, [one.name for one in session.sources])
        runner = Runner(
            suite, suite.without_helpers(session.own_sources), session.suite_choice.seed
        )
        result = yield from runner.run(suite.tests[-1])
        save(source)
    told = "It passes. If this run is wrong, correct what the test expects."
    told = told if result.passed else f"It fails: {result.headline}"
    where = f"added to {path}, at line {result.test.span.line - 1}:"
    return Reply("\n".join([where, added.rstrip(), told]), path)


@contextmanager
def _refusing() -> Generator[None]:
    try:
        yield
    except (SuiteError, SourceError) as error:
        raise CommandError(str(error)) from None


def _path(session: "Session") -> str:
    if path := session.suite_choice.path_for(session.own_sources):
        return path
    raise CommandError("this program has no file, and so no tests")


def _suite_run(session: "Session") -> SuiteRun:
    """The one that is known, unless a file has changed since."""
    if not os.path.lexists(path := _path(session)):
        raise CommandError(f"there is no {path}; `new-test NAME` begins it with this run")
    fresh = SuiteRun(path, session.own_sources, session.suite_choice.seed)
    if not (session.suite_run and session.suite_run.is_like(fresh)):
        session.suite_run = fresh
    return session.suite_run


def _index(suite: Suite, argument: str) -> int:
    numbers = [str(number) for number in range(1, len(suite.tests) + 1)]
    if argument in numbers:
        return numbers.index(argument)
    if len(chosen := suite.chosen(argument.strip('"'))) == 1:
        return suite.tests.index(chosen[0])
    if chosen:
        raise CommandError(
            f"{counted(len(chosen), 'test')} have that in their names; give a number"
        )
    advice = suggest(argument, (one.name for one in suite.tests)) or "`tests` lists them"
    raise CommandError(f"there is no test {quoted(argument)}; {advice}")
