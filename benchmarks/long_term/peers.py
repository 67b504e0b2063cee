"""The same work in brightwind and windkit. `make long-term` installs both."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pandas as pd

from windfit.arrays import Array

INSTALLED = all(find_spec(name) for name in ("brightwind", "windkit"))


def _climate(frame: pd.DataFrame) -> Any:
    import windkit

    columns = {100.0: ("speed", "direction")}
    return windkit.tswc_from_dataframe(frame.rename_axis("time"), 0.0, 0.0, 4326, columns)


def _predicted(site: pd.DataFrame, reference: pd.DataFrame) -> Any:
    from windkit.ltc import VarRatMCP

    model = VarRatMCP(n_sectors=12).fit(_climate(reference.loc[site.index]), _climate(site))
    predicted = model.predict(_climate(reference))
    return predicted.assign(wind_speed=predicted.wind_speed.clip(min=0))


def windkit_speeds(site: pd.Series, reference: pd.DataFrame) -> Array:
    """The variance ratio in 12 sectors, from site speeds at the reference's step."""
    frame = pd.DataFrame({"speed": site, "direction": reference["direction"]}).dropna()
    return _predicted(frame, reference).wind_speed.to_numpy().ravel()


def whole_site(mast: Path, log: Path, reference: Path, cups: dict[str, int], hub: int) -> float:
    """From the files to each sector's Weibull at the hub. Returns the mean speed."""
    import brightwind
    import matplotlib.pyplot as plt
    import windkit

    data = brightwind.apply_cleaning(brightwind.load_csv(str(mast), print_progress=False), str(log))
    long = brightwind.load_csv(str(reference), print_progress=False).iloc[:, :2]
    long.columns = ["speed", "direction"]
    shear = brightwind.Shear.Average(data[list(cups)], list(cups.values()))
    plt.close("all")
    top = max(cups, key=cups.__getitem__)
    at_hub = shear.apply(data[top], cups[top], hub)
    hourly = brightwind.average_data_by_period(at_hub, "1h", coverage_threshold=0.9).squeeze()
    site = pd.DataFrame({"speed": hourly, "direction": long["direction"]}).dropna()
    predicted = _predicted(site, long)
    windkit.weibull_fit(windkit.bwc_from_tswc(predicted, n_wsbins=40))
    return float(predicted.wind_speed.mean())
