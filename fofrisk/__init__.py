"""The risk of hedge funds and funds of funds, with pandas in and out.

Every worksheet function is here in lower case. ``read_returns`` reads a file, ``Portfolio`` and
``read_workbook`` give a portfolio, and ``notes`` and ``details`` give the words that go with a result.
"""

from analytics.errors import InputError, NumberError, RiskError, TooLittleData
from fofrisk._files import read_returns
from fofrisk._functions import FUNCTIONS as _FUNCTIONS
from fofrisk._portfolio import Portfolio, read_workbook
from fofrisk._remarks import details, notes
from udfs.version import __version__

globals().update(_FUNCTIONS)

__all__ = [
    "InputError",
    "NumberError",
    "Portfolio",
    "RiskError",
    "TooLittleData",
    "__version__",
    "details",
    "notes",
    "read_returns",
    "read_workbook",
]
__all__ += sorted(_FUNCTIONS)
