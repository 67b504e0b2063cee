"""The largest sizes that a request may have."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Each is also a server setting of the same name."""

    max_body_bytes: int = 256 * 2**20
    max_values: int = 6_000_000
    max_series: int = 10_000
    max_distributions: int = 200
    max_replicates: int = 100_000
    max_draws: int = 6_000_000
    max_points: int = 100_000
    max_bins: int = 10_000
    max_sectors: int = 360
    max_fits: int = 50_000
