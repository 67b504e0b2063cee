import numpy as np
import pytest


@pytest.mark.parametrize(
    ("export", "option", "unused"),
    [
        ("tab", {"distribution": "gamma"}, True),
        ("tab", {}, False),
        ("floris", {"distribution": "gamma"}, False),
        ("floris", {"air_density": 1.1}, True),
        ("windio", {"bootstrap": 99}, True),
    ],
)
def test_an_export_names_options_that_it_does_not_use(client, export, option, unused):
    rng = np.random.default_rng(0)
    record = {"data": (8 * rng.weibull(2, 600)).tolist(), "direction": [*range(0, 360, 6)] * 10}
    reply = client.post("/climate", json={**record, "format": export, **option})
    assert reply.status_code == 200
    assert ("option_unused" in reply.headers.get("x-warnings", "")) == unused
