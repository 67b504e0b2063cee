import pytest
from hypothesis import settings

from tests.serving import running_server

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def server():
    """One real server with default settings. A test that harms a server starts its own."""
    with running_server() as running:
        yield running


@pytest.fixture(scope="session")
def client(server):
    return server.client


def pytest_collection_modifyitems(items):
    """The slow files go first, so that parallel runs end together."""
    items.sort(key=lambda item: item.path.parent.name not in ("web", "api", "workers"))
