"""Red flags and skill, for one fund among its peers."""

from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import COUNT, FINE, GENERAL, PERCENT, RATIO, SHARE, WHOLE, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call, single
from workbooks.templates.frame.model import Model

_TESTS = {
    "kink": (
        "Small losses over their neighbours",
        RATIO,
        "Far below 1 if small losses are reported as small gains.",
    ),
    "bias ratio": ("Bias ratio", RATIO, "Small gains over small losses. Many honest funds exceed 2.5."),
    "losing share": ("Losing periods", SHARE, "Are there too few for its return and volatility?"),
    "sharpe": ("Sharpe ratio", RATIO, "Few real funds keep one above 1.5."),
    "highest correlation": (
        "Highest correlation",
        RATIO,
        "With any factor or peer. Most real funds resemble something.",
    ),
    "autocorrelation": (
        "Autocorrelation",
        RATIO,
        "Smoothed or stale prices. It is common where assets are illiquid.",
    ),
    "conditional autocorrelation": (
        "The extra after a poor period",
        RATIO,
        "Are losses spread over later periods?",
    ),
    "zeros": ("Returns of exactly 0", WHOLE, "More than rounding explains?"),
    "repeats": ("Returns that repeat the last", WHOLE, "More than rounding explains?"),
    "last digits": ("Unevenness of last digits", RATIO, "People who invent figures favour some digits."),
}
_SKILL = {
    "Alpha a year": ("alpha", PERCENT),
    "Its standard error": ("std error", PERCENT),
    "Chance of as much by luck": ("p", FINE),
    "The same, among all these funds": ("q", FINE),
    "Best guess of the true alpha": ("shrunk alpha", PERCENT),
    "Confidence that Sharpe is above 0": ("probabilistic sharpe", SHARE),
    "Periods needed for 95%": ("periods needed", COUNT),
}


def add_diligence(model: Model, fund: str) -> None:
    """``fund`` is the setting that names it. Only reported returns are tested."""
    page = model.page(
        "Due diligence",
        "A flag is a reason to ask the manager questions, not a finding of fraud. Each p is the chance that "
        "an honest fund looks as odd, so among ten tests an honest fund often raises one.",
        fund,
    )
    factors, kinds = ("factors", model.markets.kinds) if model.has_factors else (OMITTED, OMITTED)
    given, width = (model.returns, factors, model.rates), model.fund_room + 1
    flags = model.workings.table(
        "red_flags", "Red flags", call("RED_FLAGS", *given, kinds), 25, width, {"": FINE}
    )
    skill = model.workings.table(
        "skill", "Skill", call("SKILL_TEST", *given, OMITTED, kinds), 10, width, {"": FINE}
    )
    column = model.workings.cell(
        "The fund's column", f'IFERROR(MATCH(1,({flags.area.row(0)}={fund})*1,0),"")', WHOLE
    )

    def own(block: Block, label: str, number: str = GENERAL) -> Field:
        row = f"MATCH({quoted(label)},{block.area.column(0)},0)"
        return single(f'IFERROR(INDEX({block},{row},{column}),"")', number)

    page.heading("Red flags", flags)
    verdict = page.facts({"Verdict": own(flags, "verdict"), "Flags raised": own(flags, "flags", WHOLE)})[
        "Verdict"
    ]
    page.sheet.mark(verdict, f'{verdict.anchor()}="alarming"', "bad")
    page.sheet.mark(verdict, f'{verdict.anchor()}="look closer"', "caution")
    model.headlines.append(("Red flags", verdict))
    page.row -= 1
    page.line(own(flags, "note").first, Style("label"))
    page.row += 1
    rows = {
        title: [own(flags, name, number), own(flags, f"{name} p", FINE)]
        for name, (title, number, _) in _TESTS.items()
    }
    placed = page.facts(rows, ("Figure", "p"))
    for title, _, meaning in _TESTS.values():
        page.rejections(placed[title].cell(0, 1))
        page.sheet.write(placed[title].part(0, 2, 1, page.columns - 3), meaning, Style("note"))
    page.heading("Skill or luck", skill)
    page.facts({title: own(skill, label, number) for title, (label, number) in _SKILL.items()})
    page.row -= 1
    page.line(f'"Alpha is over cash{" and the factors" * model.has_factors}. "&{own(skill, "note").first}')
