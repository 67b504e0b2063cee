"""Forgiving matching of the names that users type."""

import difflib
import unicodedata
from collections.abc import Iterable

_LONGEST_SHOWN = 40
_LONGEST_COMPARED = 100
# Two swapped letters in three are still near, while `scale` and `shape` are not.
_LEAST_LIKENESS = 0.65
_SHORTEST_PART = 4

# What SciPy, R and the wind trade call the things that have these names here.
_OTHER_NAMES = {
    # Fields
    "data": "speed speeds wind_speed wind_speeds ws values sample x",
    "direction": "wind_direction wd dir",
    "time": "timestamp timestamps date dates datetime index",
    "distribution": "name family model dist distr",
    "distributions": "families models dists",
    "parameters": "params estimate",
    "fixed": "fix_arg floc fscale",
    "method": "estimator",
    "n": "size count samples",
    "probabilities": "quantiles percentiles probs p q",
    "return_periods": "period periods years t",
    "separation": "r run_length",
    "bootstrap": "replicates n_boot niter n_resamples",
    "seed": "random_state rng",
    "significance": "alpha",
    "confidence": "conf_level ci",
    "air_density": "rho density",
    "missing_values": "na_values na_strings nodata",
    # Methods and approaches
    "mle": "ml likelihood maximum_likelihood max_likelihood",
    "msp": "mps mse mpse spacing maximum_spacing maximum_product_spacing",
    "moments": "mm mme mom method_of_moments",
    "lmoments": "pwm pwmu lmom lmm lm probability_weighted_moments",
    "least_squares": "ls lsq lsm ols graphical regression rank_regression",
    "justus": "empirical emj standard_deviation",
    "energy_pattern_factor": "epf epfm power_density pdm",
    "wasp": "wind_atlas european_wind_atlas ewa",
    "annual_maxima": "am ams bm block_maxima yearly annual",
    "peaks": "pot peaks_over_threshold storms mis",
    # Units
    "m/s": "mps m_s-1 metres_per_second meters_per_second",
    "km/h": "kph kmph km_h-1 kilometres_per_hour kilometers_per_hour",
    "knots": "kt kts kn",
    "mph": "mi/h miles_per_hour",
    # Families
    "generalized_pareto": "genpareto gpa gp pareto lomax",
    "weibull": "wbl wei",
    "gamma": "gam erlang",
    "gamma3": "pe3 pearson_iii pearson_type_iii",
    "lognormal3": "gno",
    "gumbel": "gum ev_i extreme_value fisher_tippett",
    "frechet": "ev2 ev_ii extreme_value_type_ii",
    "burr": "fisk loglogistic llogis",
    "generalized_gamma": "trgamma nakagami",
    "kumaraswamy_weibull": "exponweib exponentiated_weibull",
}


def simplify(name: str) -> str:
    """The name without case, accents, spaces, hyphens or underscores."""
    decomposed = unicodedata.normalize("NFKD", name[:_LONGEST_COMPARED]).casefold()
    return "".join(letter for letter in decomposed if letter.isalnum())


def closest(name: str, valid: Iterable[str]) -> str | None:
    """The valid name that means the same as `name`, or else is spelt nearly like it, if any."""
    wanted, spellings = simplify(name), {each: simplify(each) for each in valid}
    for each, spelling in spellings.items():
        if spelling == wanted != "":
            return each
    for each in spellings:
        if wanted in map(simplify, _OTHER_NAMES.get(each, "").split()):
            return each
    likeness = {each: _likeness(wanted, spelling) for each, spelling in spellings.items()}
    near = [
        each
        for each, spelling in spellings.items()
        if likeness[each] >= _LEAST_LIKENESS or _one_holds_the_other(wanted, spelling)
    ]
    return max(near, key=likeness.__getitem__, default=None)


def _likeness(first: str, second: str) -> float:
    return difflib.SequenceMatcher(a=first, b=second).ratio() if first else 0.0


def _one_holds_the_other(first: str, second: str) -> bool:
    shorter, longer = sorted((first, second), key=len)
    return len(shorter) >= _SHORTEST_PART and shorter in longer


def did_you_mean(name: str, valid: Iterable[str]) -> str:
    """A sentence that offers the closest valid name, or an empty text if none is near."""
    return offer(closest(name, valid))


def offer(meant: str | None) -> str:
    """The hint for a name that was found, with a space before it."""
    return "" if meant is None else f" Did you mean {quoted(meant)}?"


def quoted(text: str) -> str:
    """A user's text, cut short and escaped so that it is safe in a one-line message."""
    return repr(text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…")
