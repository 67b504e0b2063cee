"""The options of the commands. Each stands for a form field, and is checked as one."""

from dataclasses import dataclass
from inspect import Parameter
from typing import Annotated

import typer


@dataclass(frozen=True)
class Option:
    field: str
    metavar: str
    help: str
    repeats: bool = False
    spelling: str = ""

    @property
    def flag(self) -> str:
        return self.spelling or "--" + self.field.replace("_", "-")

    def parameter(self, panel: str) -> Parameter:
        option = typer.Option(
            self.flag, metavar=self.metavar, help=self.help, rich_help_panel=panel
        )
        kind = list[str] | None if self.repeats else str | None
        return Parameter(
            self.field, Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option]
        )


READING = (
    Option("column", "NAME", "The speeds, by name or by position from 1."),
    Option("u_column", "NAME", "Instead of --column: the eastward component."),
    Option("v_column", "NAME", "The northward component."),
    Option("missing_values", "CODES", "Codes for missing, in place of those found.", repeats=True),
    Option("separator", "SIGN", "A character, or tab, space or none."),
    Option("decimal", "SIGN", "The decimal mark."),
    Option("header_row", "LINE", "The line of the column names, or 0 for none."),
    Option("encoding", "NAME", "Such as utf-8, utf-16 or cp1252."),
    Option("sheet", "NAME", "A workbook's sheet, by name or position."),
)
SCALING = (
    Option("unit", "UNIT", "m/s, km/h, knots, mph or km/day. By default the file's."),
    Option("multiplier", "X", "Scales the speeds: 0.1 for tenths."),
)
DIRECTION = (
    Option("direction_column", "NAME", "The directions, by name or position."),
    Option("direction_multiplier", "X", "Scales the directions: 10 for tens of degrees."),
)
FITTING = (
    Option("method", "NAME", "mle, msp, moments, or a Weibull method such as wasp."),
    Option("fixed", "NAME=X", "Holds a parameter, as in threshold=0.", repeats=True),
    Option("resolution", "STEP", "The step to which speeds were rounded, or auto."),
    Option("censor_below", "SPEED", "The anemometer's start-up speed."),
    Option("bootstrap", "N", "Replicates for calibrated p-values and intervals."),
    Option("dependence", "KIND", "serial allows for autocorrelation."),
    Option("significance", "P", "The level of the tests; 0.05 by default."),
    Option("confidence", "P", "The coverage of intervals; 0.95 by default."),
    Option("chi2_bins", "N", "Bins of the chi-squared test."),
    Option("air_density", "X", "In kg/m³; 1.225 by default."),
    Option("power_curve", "FILE", "A table of m/s and kW, or a .wtg file. Adds annual energy."),
    Option("seed", "N", "Seeds the bootstrap."),
    Option("timeout", "SECONDS", "Starts no more work after this long."),
)
FAMILY = (Option("distribution", "NAME", "The family to fit; weibull by default."),)
RANKING = (
    Option("distributions", "NAMES", "The families, with commas; all by default.", repeats=True),
    Option(
        "rank_by", "FIGURE", "aic, aicc, bic, ks, ad, cvm, chi2, power_density_error, aep_error."
    ),
)
CLIMATE = (
    Option("sectors", "N", "The number of direction sectors; 12 by default."),
    Option("format", "NAME", "tab, windio or floris writes that tool's input."),
)
SITE = (
    Option("name", "TEXT", "The site's name.", spelling="--site-name"),
    Option("latitude", "DEGREES", "North of the equator."),
    Option("longitude", "DEGREES", "East of Greenwich."),
    Option("height", "METRES", "Above the ground."),
)

FLAGS = {
    option.field: option.flag
    for option in (*READING, *SCALING, *DIRECTION, *FITTING, *FAMILY, *RANKING, *CLIMATE)
}
