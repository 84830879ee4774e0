"""One trial: an input made from a seed, and all that can be done with it.

Any exception is a fault. What a trial saw is the same compiled and interpreted.
"""

import json
import os
import sys
import tempfile
from contextlib import chdir, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from unittest.mock import patch

from fuzz import corpus, lines
from fuzz.mutations import mutated_bytes, mutated_file, mutated_json, mutated_suite, mutated_text

from stackdbg.cli.grading.reports import REPORTS
from stackdbg.cli.grading.submission import Submission
from stackdbg.debugger import CommandError, LoadError, RecordingError, Session, SourceError
from stackdbg.debugger.commands.completion import complete
from stackdbg.debugger.engine.timeline import History
from stackdbg.debugger.recording.player import Player
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.debugger.recording.verifying import verify
from stackdbg.debugger.replies import finish
from stackdbg.debugger.state import as_json
from stackdbg.debugger.testing.suite.model import SuiteError
from stackdbg.debugger.testing.suite.reading import read_suite
from stackdbg.languages.registry import read_program
from stackdbg.languages.reporting.report import fault_report, report
from stackdbg.languages.static.analysis import analyse
from support.sessions import everything

SOURCE_ENDINGS = [".ivth", ".back", ".cachi", ".caique", ".tachyon", ".asm"]
MOST_STEPS = 3000
# A recording may ask for any number of steps. Such work only has to stay interruptible.
MOST_SLICES = 300


class Trial:
    """`seen` collects every answer, and `accepted` says whether the input got past its parser."""

    def __init__(self, kind, seed):
        self.random = Random(f"{kind} {seed}")
        self.seen = []
        self.accepted = False
        ignored = []
        with (
            tempfile.TemporaryDirectory() as folder,
            chdir(folder),
            patch("time.time", return_value=1e9),
            patch.object(sys, "unraisablehook", ignored.append),
        ):
            try:
                KINDS[kind](self)
            except Exception as error:
                error.add_note(f"in `{kind} {seed}`, after {ascii(self.seen[-1:])[:300]}")
                raise
        # Compiled functions that cannot raise report their exceptions this way.
        assert not ignored, [(one.object, one.exc_value) for one in ignored]

    def program(self, ending, target=None):
        random = self.random
        programs = [files for files in corpus.programs(ending) if not target or target in files]
        files = dict(random.choice(programs))
        name = target or next(iter(files))
        for _ in range(random.choice([1, 1, 1, 2, 3, 6])):
            if name.endswith(".obj"):
                files[name] = mutated_bytes(random, files[name])
            else:
                files[name] = mutated_file(random, files[name], random.choice(programs)[name])
        if session := self.opened(files):
            self.accepted = True
            self.debug(session, lines.command_line)

    def commands(self):
        if session := self.any_session():
            self.accepted = True
            self.debug(session, lines.damaged_line)

    def edits(self):
        """Damages the state of a sound program, and runs on."""
        if session := self.any_session():
            self.accepted = True
            self.debug(session, lines.edit_line, 80)

    def typed(self):
        if session := self.any_session():
            self.accepted = True
            self.debug(session, lines.typed_line, 40)

    def expressions(self):
        random = self.random
        if session := self.any_session():
            self.accepted = True
            self.execute(session, f"stepi {random.randint(1, 60)}")
            for _ in range(100):
                text, donor = (lines.expression(random, session, 3) for _ in range(2))
                self.seen.append(text := random.choice([text, mutated_text(random, text, donor)]))
                with suppress(CommandError):
                    session.evaluate(text)
                self.execute(session, f"print {text}")

    def recording(self):
        random = self.random
        rows = random.choice(corpus.RECORDINGS).read_bytes().splitlines()
        for _ in range(random.choice([1, 1, 2, 5])):
            at = random.choice([0, *random.choices(range(len(rows)), k=3)])
            if random.random() < 0.2:
                rows[at] = random.choice(rows)
            else:
                rows[at] = json.dumps(mutated_json(random, json.loads(rows[at]))).encode()
        data = b"\n".join(rows) + b"\n"
        Path("p.sdbg").write_bytes(mutated_bytes(random, data) if random.random() < 0.1 else data)
        with suppress(RecordingError):
            recording = read_recording("p.sdbg")
            self.accepted = True
            _ends_soon(verify(recording, len))
            player = Player(recording, Session)
            for _ in range(4):
                if not _ends_soon(player.go_to(random.randint(0, len(recording.commands)))):
                    return
                self.look(player.session)
                for line in ["breakpoints", "stepi 9", "backi 5", "trace 3"]:
                    self.execute(player.session, line)

    def suite(self):
        """A damaged suite on a sound program, or the other way round."""
        random = self.random
        files = dict(random.choice(corpus.suites()))
        name = next(iter(files)) if random.random() < 0.8 else random.choice([*files])
        donor = random.choice(corpus.suites())["p.test.toml"] if "toml" in name else files[name]
        for _ in range(random.choice([1, 1, 1, 2, 3])):
            files[name] = mutated_suite(random, files[name], donor)
        self.seen.append(files)
        for name, data in files.items():
            Path(name).write_bytes(data)
        try:
            suite = read_suite("p.test.toml")
        except (SuiteError, SourceError) as error:
            assert str(error).startswith("p.test.toml:"), error
            self.seen.append(str(error))
            return
        self.accepted = True
        submission, results = Submission(suite, [], 0, recordings="."), []
        with suppress(SuiteError), patch.dict(os.environ, STACKDBG_TRACEBACK="1"):
            for test in suite.tests:
                least = {"cases": min(test.cases, 12), "max_steps": min(test.max_steps, MOST_STEPS)}
                results.append(finish(submission.run(test._replace(**least)))._replace(seconds=0))
        assert not submission.problems
        self.seen += [write(results, "p.test.toml") for write in REPORTS.values() if results]
        for path in sorted(Path().glob("*.sdbg")):
            mismatch = finish(verify(read_recording(path), len))
            assert not mismatch, str(mismatch)

    def any_session(self):
        # The languages that have memory to damage come up more often.
        ending = self.random.choice([*SOURCE_ENDINGS, ".back", ".asm", ".caique", ".caique"])
        return self.opened(self.random.choice(corpus.programs(ending)))

    def opened(self, files):
        random = self.random
        self.seen.append(files)
        for name, data in files.items():
            Path(name).write_bytes(data)
        try:
            language, sources = read_program([next(iter(files))])
        except SourceError:
            return None
        _check_colours(language, sources[0])
        options = {"max-steps": MOST_STEPS}
        if language.mutates or random.random() < 0.5:
            options["seed"] = random.choice([0, 1, 2**61])
        for option in language.options:
            if random.random() < 0.6:
                options[option.name] = random.choice(option.choices or [1, 3, 2**61])
        history = History(spacing=random.choice([40, 700]))
        try:
            session = Session(language, sources, options, history=history)
        except LoadError as error:
            assert all(one.span for one in error.diagnostics), error.diagnostics
            self.seen += [report(one, sources) for one in error.diagnostics]
            return None
        program = session.program
        warnings, signatures, unreachable = analyse(language, program)
        self.seen += [report(one, program.sources) for one in warnings]
        marked = [*program.sites(), *program.other_sites(), *program.hints(), *signatures]
        for span in [
            *(one.span for one in [*marked, *program.definitions()]),
            *program.dead_code(),
            *unreachable,
        ]:
            assert 1 <= span.line <= len(program.source(span.file).lines), span
        program.lower_source()
        with suppress(LoadError):
            self.seen.append(language.build(sources, options, f"b{language.built_ending}"))
        return session

    def debug(self, session, next_line, length=30):
        random = self.random
        self.execute(session, f"input {random.choice(lines.INPUTS)}")
        self.execute(session, "continue")
        self.look(session)
        self.execute(session, f"goto {random.randint(0, session.machine.steps)}")
        for _ in range(length):
            line = next_line(random, session)
            complete(session, line[: random.randint(0, len(line))])
            if self.execute(session, line).moved:
                self.look(session)
        assert session.execute("record kept.sdbg").ok
        mismatch = finish(verify(read_recording("kept.sdbg"), len))
        assert not mismatch, str(mismatch)

    def execute(self, session, line):
        # A mutated path could lead out of the scratch folder.
        if line.split()[:1] == ["record"]:
            line = self.random.choice(["record", "record off", "record p.sdbg"])
        self.seen.append(line)
        reply = session.execute(line)
        self.seen.append(json.dumps(as_json(session, reply)))
        return reply

    def look(self, session):
        machine, seen = session.machine, self.seen
        seen.append(everything(machine))
        seen += [machine.derivation(), machine.lower_span(session.thread), machine.ready_threads()]
        for value in machine.stack(session.thread, 0, 5):
            if value.handle is not None:
                seen.append(list(machine.items(value.handle, 0, 9)))
        if effect := machine.effect():
            flows = [(*flow[:2], list(islice(flow.sources, 9))) for flow in islice(effect.flows, 9)]
            reads = [machine.read(cell) for cell in islice(effect.reads, 9)]
            seen.append(effect._replace(flows=flows, reads=reads))
        if session.stop.reason in ("fault", "deadlock") and (fault := session.timeline.fault):
            seen.append(fault_report(fault, session.program.sources, machine))


def _check_colours(language, source):
    reached = (1, 1)
    for token in language.highlight(source.text):
        assert (token.line, token.column) >= reached, token
        reached = (token.line, token.column + token.length)
        assert reached[1] <= len(source.lines[token.line - 1]) + 1, token


def _ends_soon(work):
    slices = sum(1 for _ in islice(work, MOST_SLICES))
    work.close()
    return slices < MOST_SLICES


KINDS = {
    **{
        ending[1:]: partial(Trial.program, ending=ending)
        for ending in [*SOURCE_ENDINGS, ".backb", ".obj", ".hex", ".bin"]
    },
    "sym": partial(Trial.program, ending=".obj", target="p.sym"),
    "commands": Trial.commands,
    "edits": Trial.edits,
    "typed": Trial.typed,
    "expressions": Trial.expressions,
    "recording": Trial.recording,
    "suite": Trial.suite,
}
