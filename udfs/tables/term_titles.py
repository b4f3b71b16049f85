"""The titles of the columns of terms. One table may hold a fund's liquidity, its fees and its position."""

LIQUIDITY = ("dealing", "notice", "lock-up", "gate", "invested", "payment")
FEES = ("management", "performance", "hurdle", "mark", "crystallize", "reset years")
POSITION = ("weight", "amount", "strategy", "currency", "proxy", "as of")

_LIQUIDITY_TITLES = {
    "amount": "value|nav|market value|position",
    "dealing": (
        "frequency|dealing frequency|redemption|redemptions|redemption frequency|redemption terms|liquidity|"
        "dealing terms|frequency of redemptions|frequency of redemption|redemptions permitted|"
        "withdrawal frequency|withdrawals permitted|liquidity terms|liquidity frequency"
    ),
    "notice": "|".join(
        f"{stem}{period}{unit}"
        for stem in ("notice", "redemption notice", "withdrawal notice")
        for period in ("", " period", " required")
        for unit in ("", " days", " (days)", " in days", " (in days)", " (calendar days)", " (# of days)")
    )
    + "|days notice|days' notice",
    "lock-up": "|".join(
        f"{stem}{ending}"
        for stem in ("lock-up", "lockup", "lock up")
        for ending in ("", " months", " (months)", " period", " end", " ends")
    )
    + "|locked until",
    "gate": "investor gate|gating|gate limit|redemption gate|redemption limit",
    "invested": "investment date|date invested|invested on|subscribed|start|date",
    "payment": "payment days|payment (days)|payout|payout days|settlement|settlement days",
}
_FEE_TITLES = {
    "management": "management fee|mgmt fee|mgmt|base fee",
    "performance": "performance fee|perf fee|incentive|incentive fee",
    "hurdle": "hurdle rate",
    "mark": "high-water mark|high water mark|high watermark|hwm",
    "crystallize": "|".join(
        f"{stem}{ending}"
        for stem in ("crystallise", "crystallisation", "crystallization")
        for ending in ("", " frequency", " period")
    ),
    "reset years": "reset",
    "flat": "flat fee",
    "initial": "initial fee",
}
LIQUIDITY_ALIASES, FEE_ALIASES = (
    {alias: column for column, aliases in titles.items() for alias in aliases.split("|")}
    for titles in (_LIQUIDITY_TITLES, _FEE_TITLES)
)
