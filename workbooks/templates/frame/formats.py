"""How a result's figures are shown, by their labels. A label that is not listed is a return or a weight."""

import re

from workbooks.sheets.styles import (
    AMOUNT,
    COUNT,
    DATE,
    FINE,
    MONEY,
    PERCENT,
    RATIO,
    SCIENTIFIC,
    SHARE,
    WHOLE,
    Style,
)

_BY_LABEL = {
    Style("figure", DATE): "date|start|trough|end|first|last|as of|since",
    Style("figure", WHOLE): "year|period|point|rank|(?!mean).* rank|fallbacks?|lags|factors",
    Style("figure", COUNT): (
        "observations|exceptions|draws|length|to trough|recovery|pairs|repeats|periods|row"
    ),
    Style("figure", AMOUNT): (
        "opening value|gross gain|total fees|closing value|value without fees|lost to fees"
        "|(var|es) amount( before)?|value before|trade"
    ),
    Style("figure", RATIO): (
        "(adjusted )?sharpe|sortino|(sharpe-)?omega|calmar|information ratio|(up |down )?beta|exposure|t"
        "|(sample )?(skewness|excess kurtosis)|autocorrelation .|volatility clustering|leverage|phi|[gh][01]?"
        "|jarque-bera|ljung-box|unit root|(.* )?statistic|expected|relative loss|.* dm|gmle|ll|hmse|shape"
        "|expected wait|(tail|density) (mean|volatility|autocorrelation)|log likelihood|objective|mean rank"
        "|rmse|rmse over naive|(mean|max|..%) error|implied|historical|normal"
    ),
    Style("figure", FINE): "(.* )?p|p against .*|pit",
    Style("figure", SCIENTIFIC): "m[sa]e[12]",
    Style("figure", "0.0000%"): "quantile loss",
    Style("figure", SHARE): (
        "(current )?weight|change|(.* )?share|share of .*|(adjusted )?r squared|(up|down) capture|drift"
        "|filtered|smoothed|turbulent now|p12|p21|monotone .*|cumulative|in period|locked|exception rate"
    ),
    Style("figure", MONEY): (
        "value|amount|(net|gross) value|high-water mark|(management|performance|accrued) fee"
        "|performance fee paid|net gain|cushion|(flat|asset|total|first-best) fee|investor wealth"
    ),
    Style("label"): "fund|series|factor|scenario|model|method|source|item|strategy|problem|status",
    Style("word"): "traffic light|in confidence set",
    Style("note"): "note",
}
_PATTERNS = [(re.compile(pattern), style) for style, pattern in _BY_LABEL.items()]


def style_for(label: object, default: str = PERCENT) -> Style:
    """The style of the figures under or beside a label."""
    found = (style for pattern, style in _PATTERNS if pattern.fullmatch(str(label)))
    return next(found, Style("figure", default))
