"""Which VaR model to trust, for the portfolio or for one fund."""

from workbooks.templates.frame.blocks import Block, Call, call, either
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.backtest import add_backtest, add_league
from workbooks.templates.pages.book_subject import BACKTEST_BASIS, BookForecasts
from workbooks.templates.pages.subject import Subject


class _Tested(Subject):
    """The fund that Settings names or, while it names none, the book as it stood at each date."""

    def __init__(self, model: Model) -> None:
        fund = model.setting("tested_fund")
        self.whole = f'{fund}=""'
        own = call("RISK_SELECT", model.filled, fund)
        formula = either(self.whole, model.ledger.call("FOF_PRO_FORMA"), own)
        returns = model.workings.series("tested", "The series tested", formula, model.rows, 2)
        model.require("The series is found", returns)
        formula = either(
            self.whole,
            call("FOF_FUNDS", model.returns, model.ledger.holdings),
            call("RISK_SELECT", model.returns, fund),
        )
        reported = model.workings.series("reported", "As reported", formula, model.rows, model.fund_room + 1)
        super().__init__(model, returns, f'IF({self.whole},"the portfolio",{fund})', reported)
        model.window("var_window")
        self._book = BookForecasts(model)

    def league_call(self, view: str) -> Call:
        return either(self.whole, self._book.league(view), super().league_call(view))

    def rolling_call(self) -> Call:
        return either(self.whole, self._book.call("FOF_BACKTEST"), super().rolling_call())


def lay_out(model: Model) -> Block:
    """Without factors the f- models are left out."""
    subject = _Tested(model)
    model.date_by(subject.returns)
    basis = f'IF({subject.whole},{BACKTEST_BASIS},"A period whose return is an estimate is not counted.")'
    page = model.page(
        "League",
        "A model passes with a green light and no p below 0.05: its exceptions are right in number, in "
        "spacing and in size. One that passes is as good as the best if this much data cannot tell their "
        "losses apart.",
        subject.name,
        hint="Pick a model on Settings, by the name in the last column, to see it on Backtest.",
    )
    page.footnote(basis)
    model.add_pages(lambda: add_league(page, subject), lambda: add_backtest(subject, basis=basis))
    return subject.returns
