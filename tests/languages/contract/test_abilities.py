"""Adapters that use only the names of version 1 have the abilities that they had there."""

import pytest

from stackdbg import languages as api
from stackdbg.debugger import Session
from stackdbg.languages.contract import ability_checks as abilities
from stackdbg.languages.contract.ability_checks import supports
from stackdbg.languages.registry import installed
from support.cli import saved, stackdbg


class OneStep(api.SimpleMachine):
    def next_site(self):
        return None if self.state else api.Site(0, api.Span("a.old", 1, 1), "main")

    def values(self):
        return ()

    def step(self):
        return api.Step(1, api.Effect("prints"), b"!")


class Scheduled(OneStep):
    def schedule(self, thread):
        pass

    def ready_threads(self):
        return {} if self.state else {0: 0}

    def state_key(self):
        return bytes([self.state])


class OldProgram(api.Program):
    def sites(self):
        return [api.Site(0, api.Span("a.old", 1, 1), "main")]

    def entries(self, name):
        return []

    def start(self, host):
        return self.machine_type(host, 0)


class Plain(api.Language):
    name, title, endings, comment = "old", "Old", (".old",), ("#", "")
    machine_type = OneStep

    def load(self, sources, options):
        program = OldProgram(sources)
        program.machine_type = self.machine_type
        return program

    def highlight(self, text):
        return []


class Mutates(Plain):
    mutates = True
    options = (api.Option("runs", "run N times"),)

    def evolve(self, source, options, seed):
        for text in (source.text, "mutant"):
            yield api.Generation(api.Source(source.name, text), [], 1, "", False)


class Builds(Plain):
    built_ending = ".out"

    def build(self, sources, options, path):
        return {path: b"built"}


class Steers(Plain):
    machine_type = Scheduled

    def steered(self, options):
        return options


class SteersIfSeeded(Steers):
    def steered(self, options):
        return options if "seed" in options else None


@pytest.fixture
def command(tmp_path, monkeypatch):
    def run(language, name, *words):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setitem(installed(), "old", language)
        return stackdbg(name, saved(tmp_path, "x", "a.old").name, *words)

    return run


@pytest.mark.parametrize(
    ("language", "ability", "words"),
    [
        (Mutates(), abilities.MUTATING, ["mutate"]),
        (Builds(), abilities.BUILDING, ["build"]),
        (Steers(), abilities.EXPLORING, ["explore", "--out", "found"]),
    ],
    ids=["a flag", "a value that is not empty", "a result that is not None"],
)
def test_a_subcommand_takes_only_a_language_that_is_able(command, language, ability, words):
    assert supports(language, ability)
    assert command(language, *words).code == 0
    assert not supports(Plain(), ability)
    assert command(Plain(), *words).code == 2


def test_exploring_may_depend_on_the_options(command):
    assert command(SteersIfSeeded(), "explore", "--out", "found", "--seed", "1").code == 0
    assert command(SteersIfSeeded(), "explore", "--out", "found").code == 2


def test_a_machine_schedules_if_it_replaces_the_method_that_raises():
    able, plain = (Session(one, [api.Source("a.old", "x")], {}) for one in (Steers(), Plain()))
    assert supports(able.machine, abilities.SCHEDULING)
    assert not able.execute("schedule 0").error
    assert not supports(plain.machine, abilities.SCHEDULING)
    assert plain.execute("schedule 0").error == "this language has no schedule to choose"


def test_an_option_named_runs_repeats_the_run(command):
    assert command(Mutates(), "run", "--runs", "3").stdout == "!!!"
    assert command(Mutates(), "mutate", "--runs", "1").code == 2


def test_the_numbered_registers_hold_data():
    class Registers(OneStep):
        def registers(self):
            cells = (api.Cell("register", name) for name in ("X0", "X1", "IP"))
            return [api.Variable(cell.key, api.Value("0", 0), cell) for cell in cells]

    assert [cell.key for cell in Registers(api.Host(), 0).data_registers()] == ["X0", "X1"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ivth", ""),
        ("tachyon", ""),
        ("back", "LOWER_CODE THREADS SCHEDULING"),
        ("cachi", "FORKING SCHEDULING CHART"),
        ("lc3", "REGISTERS MEMORY"),
        ("caique", "LOWER_CODE REGISTERS MEMORY DERIVATION"),
    ],
)
def test_the_abilities_of_programs_and_machines(name, expected):
    language = installed()[name]
    with open(language.examples()[0].path, encoding="utf-8") as file:
        program = language.load([api.Source(f"a{language.endings[0]}", file.read())], {})
    owners = dict.fromkeys(["FORKING", "LOWER_CODE"], program)
    of_machines = "THREADS SCHEDULING REGISTERS MEMORY CHART DERIVATION".split()
    owners |= dict.fromkeys(of_machines, program.start(api.Host()))
    found = [one for one, owner in owners.items() if supports(owner, getattr(abilities, one))]
    assert found == expected.split()
