"""Where stackdbg keeps a user's files. `STACKDBG_HOME` moves them all under one folder."""

import os
from pathlib import Path

import platformdirs


def config_folder() -> Path:
    """For what the user writes by hand. It may not exist yet."""
    return _moved("config") or platformdirs.user_config_path("stackdbg", appauthor=False)


def data_folder() -> Path:
    """For what the user would miss, such as edited examples. It may not exist yet."""
    return _moved("data") or platformdirs.user_data_path("stackdbg", appauthor=False)


def state_folder() -> Path:
    """For what stackdbg remembers by itself, such as history. It may not exist yet."""
    return _moved("state") or platformdirs.user_state_path("stackdbg", appauthor=False)


def _moved(name: str) -> Path | None:
    home = os.environ.get("STACKDBG_HOME")
    return Path(home, name).absolute() if home else None
