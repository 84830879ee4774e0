"""A scratch installation laid out as a wheel's is.

An editable install hooks into every start of Python, which slows `python -c pass` and so flatters
any ratio to it.
"""

import os
import shutil
import sysconfig
import venv
from pathlib import Path

_PROJECT = Path(__file__).resolve().parent.parent
_FOLDERS = ("cli", "dap", "debugger", "languages", "lsp", "themes", "tui")
_SCRIPT = "import sys\nfrom stackdbg.cli.main import main\nsys.exit(main())\n"


class Install:
    """`python` and `stackdbg` are the first words of commands to run in `environment`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        home = folder / "venv"
        venv.create(home, symlinks=True)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(home)}))
        for entry in Path(sysconfig.get_path("purelib")).iterdir():
            if entry.suffix != ".pth" and entry.name != "stackdbg":
                (packages / entry.name).symlink_to(entry)
        for name in _FOLDERS:
            shutil.copytree(_PROJECT / name, packages / "stackdbg" / name)
        self.python = [str(home / "bin" / "python")]
        self.stackdbg = [*self.python, self.write("venv/bin/stackdbg", _SCRIPT)]
        self.environment = {
            "TERM": "xterm-256color",
            "COLORTERM": "truecolor",
            "LANG": os.environ.get("LANG", "C.UTF-8"),
            "STACKDBG_HOME": str(folder / "home"),
            "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
        }

    def write(self, name: str, text: str) -> str:
        """Returns the file's path."""
        (self.folder / name).write_text(text, encoding="utf-8")
        return str(self.folder / name)
