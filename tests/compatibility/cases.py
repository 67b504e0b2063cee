"""The requests and commands whose replies are recorded for each release."""

import json

from tests.records import ROOT

EXAMPLES = ROOT / "examples"
SPEEDS = json.loads((EXAMPLES / "published_72.json").read_text())["data"]
DIRECTIONS = [round(137.5 * index) % 360 for index in range(len(SPEEDS))]
MODEL = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}, "calm_fraction": 0.02}
CURVE = {"speed": [3, 12, 25], "power": [0, 2000, 2000]}
EDGES = [0, 3, 6, 9, 12, 15, 24]
COUNTS = [131, 299, 288, 177, 76, 29]
FEW = ["weibull", "gamma", "lognormal3", "burr", "gev", "lindley", "UTQL", "weibull_mixture"]
ROSE = {"data": SPEEDS, "direction": DIRECTIONS, "sectors": 4}
SITE = {"name": "Example", "latitude": 55.5, "longitude": 8.25, "height": 80}

JSON_REQUESTS = {
    "fit": ("/fit", {"data": SPEEDS, "power_curve": CURVE, "air_density": 1.18, "plots": True}),
    **{
        f"fit by {method}": ("/fit", {"data": SPEEDS, "method": method})
        for method in ("msp", "moments", "wasp", "least_squares", "justus", "energy_pattern_factor")
    },
    "fit with gaps and calms": (
        "/fit",
        {"data": [None, -999, 0, *SPEEDS], "missing_values": [-999], "unit": "knots"},
    ),
    "fit in cells": ("/fit", {"data": SPEEDS, "resolution": "auto", "censor_below": 2.5}),
    "fit with a held threshold": (
        "/fit",
        {"data": SPEEDS, "distribution": "weibull3", "fixed": {"threshold": 0.1}, "chi2_bins": 5},
    ),
    "bootstrap": ("/fit", {"data": SPEEDS, "bootstrap": 49, "seed": 3, "confidence": 0.9}),
    "bootstrap of a search": ("/fit", {"data": SPEEDS, "distribution": "gamma3", "bootstrap": 19}),
    "serial bootstrap in cells": (
        "/fit",
        {"data": SPEEDS, "dependence": "serial", "resolution": 0.1, "bootstrap": 19},
    ),
    "counts": ("/fit", {"histogram": {"edges": EDGES, "counts": COUNTS}, "bootstrap": 19}),
    "shares": (
        "/compare",
        {"histogram": {"edges": EDGES, "shares": COUNTS}, "distributions": FEW[:2]},
    ),
    "compare": ("/compare", {"data": SPEEDS, "distributions": FEW, "rank_by": "bic"}),
    "batch": (
        "/batch",
        {"series": {"a": SPEEDS[:36], "b": [5, 5, 5]}, "distributions": FEW[:2]},
    ),
    "climate": ("/climate", {**ROSE, "power_curve": CURVE}),
    **{
        f"export to {name}": ("/climate", {**ROSE, "format": name, "site": SITE})
        for name in ("tab", "windio", "floris")
    },
    "quantiles of a model": ("/quantile", {**MODEL, "probabilities": [0, 0.5, 0.99]}),
    "levels of a model": ("/quantile", {**MODEL, "return_periods": [50], "events_per_year": 23037}),
    "quantiles of a sample": (
        "/quantile",
        {"data": SPEEDS, "probabilities": [0.5, 0.9], "bootstrap": 49},
    ),
    "simulate": ("/simulate", {**MODEL, "n": 20, "seed": 1}),
    "simulate in order": ("/simulate", {**MODEL, "n": 20, "seed": 1, "autocorrelation": 0.8}),
    "describe": (
        "/describe",
        {**MODEL, "points": [2, 9], "mgf_at": [0.1], "order_statistic": {"rank": 2, "n": 5}},
    ),
    "study": ("/study", {**MODEL, "n": 25, "replicates": 20, "methods": ["mle", "msp"]}),
    "no speeds": ("/fit", {}),
    "an unknown field": ("/fit", {"speeds": SPEEDS}),
    "an unknown family": ("/fit", {"data": SPEEDS, "distribution": "weibul"}),
    "an unknown method": ("/fit", {"data": SPEEDS, "method": "mlee"}),
    "a negative speed": ("/fit", {"data": [-1, *SPEEDS]}),
    "text for a speed": ("/fit", {"data": ["3"]}),
    "equal speeds": ("/compare", {"data": [10, 10, 10]}),
    "too many replicates": ("/fit", {"data": SPEEDS, "bootstrap": 10**9}),
    "a step for a histogram": (
        "/fit",
        {"histogram": {"edges": EDGES, "counts": COUNTS}, "resolution": 1},
    ),
    "too few directions": ("/climate", {"data": SPEEDS, "direction": [1]}),
    "a missing parameter": ("/describe", {"distribution": "weibull", "parameters": {"shape": 2}}),
}

# A value that starts with @ is a file of examples/.
FORM_REQUESTS = {
    "inspect": ("/inspect", {"file": "@mast.csv"}),
    "fit a file": ("/fit/file", {"file": "@mast.csv", "power_curve": "@power_curve.csv"}),
    "fit a file in order": ("/fit/file", {"file": "@mast.csv", "dependence": "serial"}),
    "fit a bare column": ("/fit/file", {"file": "@published_72.txt", "multiplier": "0.5"}),
    "compare on a file": ("/compare/file", {"file": "@mast.csv", "distributions": "weibull,gamma"}),
    "batch of columns": (
        "/batch/file",
        {"file": "@mast.csv", "columns": "2,3", "distributions": "weibull"},
    ),
    "climate of a file": ("/climate/file", {"file": "@mast.csv", "sectors": "4"}),
    "export of a file": (
        "/climate/file",
        {"file": "@mast.csv", "format": "tab", "site": json.dumps(SITE)},
    ),
    "an unknown column": ("/fit/file", {"file": "@mast.csv", "column": "Sped"}),
}

COMMANDS = [
    "fit published_72.txt --distribution weibull3 --fixed threshold=0.1 --unit knots --json",
    "compare published_72.txt --distributions weibull --distributions gamma --rank-by ad --json",
    "climate mast.csv --format tab --site-name Hill --latitude 55 --longitude 8 --height 80",
    "fit published_72.txt --bootstrap many",
]
