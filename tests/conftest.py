import sys

import pytest
from hypothesis import HealthCheck, settings
from support.stages import NO_SHORTCUTS

from isohash._core.runtime.tuning import tune

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, suppress_health_check=HealthCheck
)
settings.register_profile("brief", settings.get_profile("seeded"), max_examples=25)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=1000)
settings.load_profile("seeded")

# Small graphs never get past the bounded search, so tests also force the later stages on.
TUNINGS = {
    "default": {},
    "no-shortcuts": NO_SHORTCUTS | {"coder_budget": 0},
}


@pytest.fixture(autouse=True)
def default_tuning():
    yield
    tune()


@pytest.fixture(params=TUNINGS)
def any_tuning(request):
    tune(**TUNINGS[request.param])


@pytest.fixture(autouse=True)
def close_figures():
    """pyplot warns once twenty are open, whichever tests left them."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
