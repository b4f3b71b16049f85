"""What the factor model did about young funds and short factors, in words."""

from collections.abc import Iterable

import numpy as np

from analytics.errors import listed
from analytics.portfolio.model.factor_sets import Basis
from analytics.portfolio.portfolio import Portfolio
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes

__all__: list[str] = []

_BASIS_WORDS = {
    Basis.PEERS: "Too few periods to fit: betas borrowed from its peers.",
    Basis.INHERITED_SHORT: "Short record: inherited factors only.",
    Basis.INHERITED_NOT_NORMAL: "Residuals not normal: inherited factors only.",
}
# The model's volatility is flagged when it is this many times the realised one, or the reverse.
_MISMATCH = 1.5
_TELLING_LAG = 0.05


def fund_notes(portfolio: Portfolio) -> list[str]:
    """A note per fund; empty if it was fitted as asked on its latest window."""
    estimates = notes.fund_notes(portfolio, _window(portfolio))
    return [joined([note, *_fund_sentences(portfolio, fund)]) for fund, note in enumerate(estimates)]


def portfolio_note(portfolio: Portfolio, realised: float = np.nan, *first: str) -> str:
    """The funds' notes in brief, after the sentences given ``first``."""
    funds, fits = portfolio.fitted.funds, portfolio.fitted.model.fits
    held = portfolio.weights != 0
    last = len(funds) - 1 - np.isnan(portfolio.fitted.universe.funds[::-1]).argmin(axis=0)
    fitted_to = np.array([fit.rows[-1] if len(fit.rows) else len(funds) for fit in fits])
    borrowed = np.array([fit.factors.basis is Basis.PEERS for fit in fits])
    windows = [settings.window for settings in portfolio.fitted.universe.settings]
    groups = {
        "Too few periods, betas borrowed from peers": held & borrowed,
        "Not explained by the factors": held & [not fit.doubt.explained for fit in fits],
        "Fitted on less than the window": held
        & ~borrowed
        & np.less([len(fit.rows) for fit in fits], windows),
    }
    sentences = notes.risk_sentences(portfolio, portfolio.weights, _window(portfolio))
    sentences += [
        f"{words}: {listed(np.array(funds.names)[group].tolist(), 1)}."
        for words, group in groups.items()
        if group.any()
    ]
    if (stale := held & (fitted_to < last)).any():
        sentences.insert(0, f"Factors end early: some betas date from {funds.when(fitted_to[stale].min())}.")
    if not portfolio.risk.exposures.any():
        sentences.insert(0, "No factor explains these funds: all risk is specific.")
    volatility = portfolio.risk.volatility
    if max(volatility, realised) > _MISMATCH * min(volatility, realised) > 0:
        sentences.append(f"Model volatility is {volatility / realised:.1f} times the pro forma.")
    return joined([*first, *sentences], LONGEST_TEXT)


def _window(portfolio: Portfolio) -> np.ndarray:
    """The track record's periods in the model's latest window."""
    return portfolio.track.pro_forma_rows[-portfolio.fitted.window :]


def _fund_sentences(portfolio: Portfolio, fund: int) -> Iterable[str]:
    funds, fit = portfolio.fitted.funds, portfolio.fitted.model.fits[fund]
    known = np.flatnonzero(~np.isnan(portfolio.fitted.universe.funds[:, fund]))
    yield _BASIS_WORDS.get(fit.factors.basis, "")
    if fit.factors.left_out:
        names = listed([portfolio.fitted.universe.factor_names[column] for column in fit.factors.left_out], 1)
        yield f"Left out {names}: cash, too like another, or too few periods."
    if fit.factors.basis is Basis.PEERS:
        return
    if not fit.specific_variance and not fit.betas.any():
        yield "Its returns are constant, so it shows no risk: check for stale prices."
    elif not fit.factors.columns:
        yield "No factor explains it: all its risk is specific."
    elif not fit.doubt.explained:
        yield "The factors do not explain it: nearly all its risk is specific."
    if fit.doubt.lag >= _TELLING_LAG and fit.doubt.explained:
        yield f"Smoothed: {fit.doubt.lag / (1 + fit.doubt.lag):.0%} of its betas comes a period late."
    if fit.rows[-1] < known[-1]:
        yield f"Its factors end early: fitted up to {funds.when(fit.rows[-1])}."
    if len(fit.rows) < portfolio.fitted.universe.settings[fund].window:
        yield f"Fitted on {len(fit.rows)} periods."
    if skipped := fit.rows[-1] - fit.rows[0] + 1 - len(fit.rows):
        yield f"Skipped {skipped} missing period{'s' * int(skipped > 1)}."
