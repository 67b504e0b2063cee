import pytest

from windfit.api.errors import HttpError
from windfit.api.response.negotiation import JSON, NDJSON, choose

OFFERED = (JSON, NDJSON, "image/png", "image/svg+xml")


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("", JSON),
        ("*/*", JSON),
        ("text/html,application/xhtml+xml,image/webp,*/*;q=0.8", JSON),
        ("application/json, text/plain, */*", JSON),
        ("application/x-ndjson, */*", NDJSON),
        ("IMAGE/*", "image/png"),
        ("image/*, image/png;q=0", "image/svg+xml"),
        ("image/png; q=0.5, application/json; charset=utf-8; q=0.4", "image/png"),
        ("image/png;q=high", "image/png"),
    ],
)
def test_the_preferred_offer_is_chosen(accept, chosen):
    assert choose(accept, OFFERED) == chosen


@pytest.mark.parametrize("accept", ["text/csv", "*/*;q=0"])
def test_a_refusal_lists_the_offers(accept):
    with pytest.raises(HttpError, match="image/png"):
        choose(accept, OFFERED)
