"""What a reply's return levels rest on, in words that pictures, tables and reports share."""

from collections.abc import Mapping
from typing import Any


def events_in_words(reply: Mapping[str, Any]) -> str:
    count = len(reply["events"])
    if reply["approach"] != "peaks":
        return f"{count:,} annual maxima"
    threshold = f"{reply['threshold']:.4g} {reply['unit']}"
    return f"{count:,} storm peaks over {threshold} in {reply['years']:.1f} years"


def level_basis(reply: Mapping[str, Any]) -> list[str]:
    """The averaging time and the height, or that they are not known."""
    seconds, height = reply["averaging_time"], reply["height"]
    averaging = "averaging time not known"
    if seconds is not None:
        length = f"{seconds / 60:g}-minute" if seconds >= 60 else f"{seconds:g}-second"
        averaging = f"{length} means"
    return [averaging, "height not known" if height is None else f"at {height:g} m"]
