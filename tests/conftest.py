import os

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# Hypothesis also draws literals from whichever of our modules are imported so far, which would
# make the examples depend on the order of the tests.
providers._get_local_constants = lambda: providers._local_constants
settings.register_profile(
    "repeatable",
    derandomize=not os.environ.get("STACKDBG_RANDOM_TESTS"),
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")
pytest.register_assert_rewrite("support")


@pytest.fixture(autouse=True)
def stackdbg_home(tmp_path_factory, monkeypatch):
    """Each test has its own user folders, and none of the developer's settings."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("STACKDBG_HOME", str(home))
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("STACKDBG_TRACEBACK", raising=False)
    return home


def pytest_make_parametrize_id(val, argname):
    """pytest puts a test's name in the environment, where Windows allows 32,767 characters."""
    return f"long-{argname}" if isinstance(val, str | bytes) and len(val) > 1000 else None
