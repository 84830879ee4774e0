"""What the fuzzer starts from: the conformance cases, the examples and the fixtures."""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path

from stackdbg.languages import LoadError, Source
from stackdbg.languages.lc3.object_reader import MAGIC, RECORD, VERSION
from stackdbg.languages.registry import installed

TESTS = Path(__file__).parents[1]
RECORDINGS = sorted(TESTS.glob("fixtures/recordings/*/*.sdbg"))


@cache
def programs(ending):
    """Programs whose first file has this ending, each as its files' bytes by name."""
    name = f"p{ending}"
    if ending == ".backb":
        return [{name: files[name]} for files in _built("back", name)]
    if ending in (".obj", ".hex", ".bin"):
        return [one for files in _built("lc3", "p.obj") for one in _object_forms(files, ending)]
    language = next(one for one in installed().values() if ending in one.endings)
    cases = json.loads((TESTS / "conformance" / f"{language.name}.json").read_bytes())
    texts = [case["source"].encode() for case in cases if case["ext"] == ending]
    examples = [Path(example.path).read_bytes() for example in language.examples()]
    return [{name: text} for text in texts + examples * 3]


@cache
def suites():
    """Each as its files' bytes by name, the suite first."""
    found = []
    examples = TESTS.parent.glob("languages/*/examples/*.test.toml")
    for path in sorted([*examples, *TESTS.glob("fixtures/suites/*/*.test.toml")]):
        text = path.read_bytes()
        beside = (one for one in sorted(path.parent.iterdir()) if one.name.encode() in text)
        found.append({"p.test.toml": text} | {one.name: one.read_bytes() for one in beside})
    return found


@cache
def _built(name, path):
    language, built = installed()[name], []
    for files in programs(language.endings[0]):
        with suppress(LoadError):
            sources = [Source(name, data.decode()) for name, data in files.items()]
            built.append(language.build(sources, {}, path))
    return [files for files in built if path in files]


def _object_forms(files, ending):
    data, table = files["p.obj"], {"p.sym": files["p.sym"]}
    words = [int.from_bytes(data[at : at + 2]) for at in range(0, len(data), 2)]
    if ending != ".obj":
        form = "{:04X} ; word\n" if ending == ".hex" else "{:016b}\n"
        return [{f"p{ending}": "".join(map(form.format, words)).encode(), **table}]
    lines = [f"L{at} .FILL #{word}".encode() for at, word in enumerate(words)]
    records = (RECORD.pack(words[at], not at, len(line)) + line for at, line in enumerate(lines))
    return [{"p.obj": data, **table}, {"p.obj": MAGIC + VERSION + b"".join(records)}]
