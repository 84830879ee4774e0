import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "repeatable",
    derandomize=True,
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
