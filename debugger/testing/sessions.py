"""Keeps a program loaded, and rewinds it for each case."""

import gc
from collections.abc import Sequence

from ...languages import Language, Options, Source
from ..engine.timeline import History
from ..session import Session
from .coverage import Coverage

_HISTORY = History(budget=32 << 20)
# A program never forgets typed code, so it is loaded afresh now and then.
_CASES_PER_LOAD = 1000
_MOST_LOADED = 4


class Sessions:
    """One for each set of options that is in use."""

    def __init__(
        self, language: Language, sources: Sequence[Source], coverage: Coverage | None = None
    ) -> None:
        self._language, self._sources, self._coverage = language, sources, coverage
        self._loaded: dict[object, Session] = {}
        self._keeps_step_limit = False

    def at_start(self, options: Options) -> Session:
        """It may be one that was given before, whose run is then lost. Raises `LoadError`."""
        session = self._loaded.get(self._key(options))
        if session and session.run_number <= _CASES_PER_LOAD:
            if self._coverage:
                self._coverage.note_typed_code(session)
            session.rewind()
            session.options = dict(options)
        else:
            if session or len(self._loaded) >= _MOST_LOADED:
                self.close()
                del session
                gc.collect()  # Sessions are large, and hold cycles.
            session = Session(self._language, self._sources, options, history=_HISTORY)
            self._keeps_step_limit = session.program.keeps_step_limit
            self._loaded[self._key(options)] = session
            if self._coverage:
                session.timeline.keep_tally()
        if not self._keeps_step_limit:
            session.navigator.max_steps = int(options["max-steps"])
        return session

    def close(self) -> None:
        while self._loaded:
            _, session = self._loaded.popitem()
            if self._coverage:
                self._coverage.take_in(session)

    def _key(self, options: Options) -> object:
        shared = options if self._keeps_step_limit else {**options, "max-steps": 0}
        return frozenset(shared.items())
