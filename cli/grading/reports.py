"""A submission's results, in each format of `stackdbg test`.

A student may come to see any of them but `json`, so those say nothing of a hidden test except its
points. Gradescope hides such tests by itself.
"""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any
from xml.etree import ElementTree

from ...debugger.shell_words import shell_line
from ...debugger.testing.results import Result, as_data, points_of, verdict
from ...languages.phrases import cut
from ...languages.visible import visible

# PrairieLearn reads 1 MB, and JSON may spell a character in twelve bytes.
_PRAIRIELEARN_CHARACTERS = 900_000 // 12
_NOT_XML = re.compile("[\ufffe\uffff]")


def concealed(results: Sequence[Result]) -> list[Result]:
    """What a student may know of them. Why their own program does not load is no secret."""
    shown: list[Result] = []
    hidden = 0
    for result in results:
        if result.test.is_hidden:
            hidden += 1
            test = result.test._replace(name=f"hidden test {hidden}", vary=(), schedules="default")
            message = result.message and "it fails; what it checks is hidden"
            message = message if result.loads else result.message
            result = Result(test, message, loads=result.loads, seconds=result.seconds)
        shown.append(result)
    return shown


def text_of(result: Result, earlier: Sequence[Result]) -> list[str]:
    """The lines for one test. A program that does not load is explained only once."""
    points = result.test.points
    heading = f"{'PASS' if result.passed else 'FAIL'}  {result.test.name}"
    notes = [result.extent, f"{points:,} points" if points != 1 else ""]
    lines = [heading + (f" ({note})" if (note := "; ".join(filter(None, notes))) else "")]
    if result.loads or not any(one.message == result.message for one in earlier):
        lines += (f"      {line}" for line in result.message.splitlines())
    else:
        lines[0] += ", for the same reason"
    if result.recording:
        lines.append(f"      to see it happen: stackdbg {shell_line([result.recording])}")
    return [visible(line) for line in lines] + [""] * (len(lines) > 1)


def text_report(results: Sequence[Result], _: str = "") -> str:
    lines = [line for at, one in enumerate(results) for line in text_of(one, results[:at])]
    return "\n".join([*lines, verdict(results), ""])


def _json(results: Sequence[Result], _: str) -> str:
    return _dumped(as_data(results))


def _gradescope(results: Sequence[Result], _: str) -> str:
    tests = [
        {
            "name": one.test.name,
            "name_format": "text",
            "score": one.score,
            "max_score": one.test.points,
            "status": "passed" if one.passed else "failed",
            "output": one.message or one.extent,
            "output_format": "text",
            "visibility": one.test.visibility,
        }
        for one in results
    ]
    return _dumped(
        {
            "score": points_of(results)[0],
            "execution_time": round(sum(one.seconds for one in results)),
            "output": _load_failure(results),
            "output_format": "text",
            "stdout_visibility": "hidden",
            "tests": tests,
        }
    )


def _prairielearn(results: Sequence[Result], _: str) -> str:
    """PrairieLearn itself escapes each of these texts for HTML."""
    if failure := _load_failure(results):
        return _dumped({"gradable": False, "score": 0, "format_errors": [failure]})
    room = max(2, _PRAIRIELEARN_CHARACTERS // len(results) // 3)
    tests = [
        {
            "name": cut(one.test.name, room),
            "points": one.score,
            "max_points": one.test.points,
            "message": cut(one.headline or one.extent, room),
            "output": cut(one.message.partition("\n")[2], 2 * room - len(one.headline[:room])),
        }
        for one in results
    ]
    score, most = points_of(results)
    share = score / most if most else float(all(one.passed for one in results))
    return _dumped({"gradable": True, "score": share, "tests": tests})


def _junit(results: Sequence[Result], suite_path: str) -> str:
    name = _xml_text(os.path.basename(suite_path))
    totals = {
        "name": name,
        "tests": str(len(results)),
        "failures": str(sum(not one.passed for one in results)),
        "errors": "0",
        "time": f"{sum(one.seconds for one in results):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals)
    for one in results:
        names = {"name": _xml_text(one.test.name), "classname": name, "time": f"{one.seconds:.3f}"}
        case = ElementTree.SubElement(suite, "testcase", names)
        if not one.passed:
            failure = ElementTree.SubElement(case, "failure", message=_xml_text(one.headline))
            failure.text = _xml_text(one.message)
        if one.recording:
            attachment = ElementTree.SubElement(case, "system-out")
            attachment.text = f"[[ATTACHMENT|{_xml_text(one.recording)}]]"
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _load_failure(results: Sequence[Result]) -> str:
    return "" if any(one.loads for one in results) else results[0].message


def _xml_text(text: str) -> str:
    return _NOT_XML.sub("\ufffd", visible(text))


def _dumped(report: Mapping[str, Any]) -> str:
    return json.dumps(report, indent=2) + "\n"


REPORTS: dict[str, Callable[[Sequence[Result], str], str]] = {
    "text": text_report,
    "json": _json,
    "junit": _junit,
    "gradescope": _gradescope,
    "prairielearn": _prairielearn,
}
"""Each takes the results, and the suite's path."""
WHOLE_FORMATS = ("json", "gradescope")
"""Those that are given the hidden tests as they are."""
