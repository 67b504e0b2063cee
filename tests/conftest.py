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
