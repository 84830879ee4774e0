"""Finds out whether the machine's own C compiler can build a module."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import Distribution, Extension

_PROBE = "#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return PyErr_NoMemory(); }\n"


def has_python_headers() -> bool:
    """Without them, no compiler is of any use."""
    return Path(sysconfig.get_path("include"), "Python.h").exists()


def works() -> bool:
    try:
        if sys.platform == "darwin" and _would_ask_for_xcode():
            return False
        with TemporaryDirectory() as scratch:
            source = Path(scratch, "probe.c")
            source.write_text(_PROBE, "utf-8")
            probe = Distribution({"ext_modules": [Extension("probe", [str(source)])]})
            command = probe.get_command_obj("build_ext")
            command.build_lib = command.build_temp = scratch
            probe.run_command("build_ext")
    except Exception as error:  # Each platform and version of setuptools has its own kinds.
        print(f"This machine's C compiler cannot be used: {error}", flush=True)
        return False
    return True


def _would_ask_for_xcode() -> bool:
    """Until a Mac has Xcode's tools, the compilers in /usr/bin only open a dialog that offers them.

    So does setuptools' search for another, if the one that Python names is missing.
    """
    name = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
    path = shutil.which(name)
    if path and Path(path).resolve().parent != Path("/usr/bin"):
        return False
    answer = subprocess.run(["xcode-select", "--print-path"], capture_output=True, text=True)
    # An upgrade of macOS can empty the folder that is still named.
    return answer.returncode != 0 or not Path(answer.stdout.strip(), "usr", "bin").is_dir()
