"""Our option words, as a reader would say them."""

METHODS = {
    "historical": "History as it stands",
    "normal": "Normal curve",
    "student": "Student's t",
    "cornish-fisher": "Cornish-Fisher",
    "gh": "g-and-h",
    "msm": "Two regimes",
}
_VOLATILITIES = {
    "h-ewma": "Recent volatility",
    "h-garch": "GARCH",
    "f-ma": "Factors, plain",
    "f-ewma": "Factors, recent",
    "f-bekk": "Factors, BEKK",
}
MODELS = {
    **{code: words for code, words in METHODS.items() if code != "student"},
    "auto": "Adaptive",
    "auto-index": "Adaptive, for indices",
    **{f"{code}-n": f"{words}, normal" for code, words in _VOLATILITIES.items()},
    **{f"{code}-t": f"{words}, fat tails" for code, words in _VOLATILITIES.items()},
}
VOLATILITY_MODELS = {**_VOLATILITIES, "auto": MODELS["auto"]}
FILLING = {
    "auto": "Automatic blend",
    "pca": "Principal components",
    "em": "Expectation-maximisation",
    "pcr": "Regression on components",
    "regression": "Regression on peers",
}
LINES = {"cash": "Cash", "other assets and liabilities": "Other, net"}
LIMITS = {"var": "VaR", "es": "ES", "any fund": "Any one fund"}
