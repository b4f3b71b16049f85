"""Red flags and skill, for one fund among its peers."""

from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import COUNT, FINE, GENERAL, PERCENT, RATIO, SHARE, WHOLE
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call, remark, single
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import counted, percent, say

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
        return single(block.beside(label, column), number)

    luck = own(skill, "p").first
    page.lead(
        say(
            "Its returns raise {flags} in ten tests, and the verdict is: {verdict}.",
            flags=counted(own(flags, "flags").first, "flag", "flags"),
            verdict=own(flags, "verdict").first,
        ),
        say(
            " Luck alone would give as much alpha {p} of the time.",
            p=f'IF({luck}<0.001,"under 0.1%",{percent(luck, 1)})',
        ),
    )

    page.heading("Red flags", flags, caption=own(flags, "note").first)
    verdict = page.facts({"Verdict": own(flags, "verdict").as_text(span=2)})["Verdict"]
    page.mark_words(verdict.cell(0, 0), {"alarming": "bad", "look closer": "caution"})
    model.headlines.append(("Red flags", verdict))
    rows = {
        title: [own(flags, name, number), own(flags, f"{name} p", FINE), remark(quoted(meaning), "note")]
        for name, (title, number, meaning) in _TESTS.items()
    }
    for figures in page.facts(rows, ("Figure", "p"), label_span=2).values():
        page.rejections(figures.cell(0, 1))
    caption = f'"Alpha is over cash{" and the factors" * model.has_factors}. "&{own(skill, "note").first}'
    page.heading("Skill or luck", skill, caption=caption)
    page.facts({title: own(skill, label, number) for title, (label, number) in _SKILL.items()}, label_span=2)
