"""Forgiving matching of the names that users type."""

import difflib
import unicodedata
from collections.abc import Collection, Iterable

_LONGEST_SHOWN = 40
_LONGEST_COMPARED = 100
# Usual guesses whose spelling is nearer to some other name than to the one that is meant.
_MEANT = {
    **dict.fromkeys(["speed", "speeds", "windspeed", "windspeeds", "values", "sample"], "data"),
    **dict.fromkeys(["name", "family", "model"], "distribution"),
    **dict.fromkeys(["size", "count", "samples"], "n"),
    "quantiles": "probabilities",
}


def simplify(name: str) -> str:
    """The name without case, accents, spaces, hyphens or underscores."""
    decomposed = unicodedata.normalize("NFKD", name[:_LONGEST_COMPARED]).casefold()
    return "".join(letter for letter in decomposed if letter.isalnum())


def nearest(name: str, valid: Iterable[str]) -> str:
    """The valid name that is most like `name`. `valid` must not be empty."""
    wanted = simplify(name)
    return max(valid, key=lambda each: difflib.SequenceMatcher(a=wanted, b=simplify(each)).ratio())


def did_you_mean(name: str, valid: Collection[str]) -> str:
    """A sentence, with a space before it, that offers the valid name."""
    guess = _MEANT.get(simplify(name), "")
    return f" Did you mean '{guess if guess in valid else nearest(name, valid)}'?"


def quoted(text: str) -> str:
    """A user's text, cut short and escaped so that it is safe in a one-line message."""
    return repr(text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…")
