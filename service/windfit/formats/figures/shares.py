"""What each sector of a wind climate contributes to its power density."""

from collections.abc import Mapping
from typing import Any


def power_shares(climate: Mapping[str, Any]) -> list[float] | None:
    """Each sector's share of the power density, or None if that of a fit is infinite."""
    powers = [_power(sector, climate["all_sectors"]) for sector in climate["sectors"]]
    known = [each for each in powers if each is not None]
    total = sum(known)
    return [each / total for each in known] if total and None not in powers else None


def _power(sector: Mapping[str, Any], overall: Mapping[str, Any]) -> float | None:
    """The fit to all sectors stands in for a sector that is too thin for its own."""
    if not sector["frequency"]:
        return 0.0
    density = (sector["fit"] or overall)["wind"]["power_density"]
    return None if density is None else float(sector["frequency"] * density)
