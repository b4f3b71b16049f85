"""The functions of ``analytics`` whose track record was called ``book``."""

from analytics.construction.scenarios import pro_forma_scenarios
from analytics.portfolio.holdings import outlooks as _outlooks
from analytics.portfolio.monitoring import backtest
from analytics.portfolio.monte_carlo.risk_history import past_profiles
from fofrisk._released.renaming import with_old_names

outlooks = with_old_names(_outlooks.outlooks, track="book")
past_of = with_old_names(backtest.past_of, track="book")
book_profiles = with_old_names(past_profiles, track="book")
book_scenarios = with_old_names(pro_forma_scenarios, track="book")
