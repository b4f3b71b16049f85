"""The arguments of ``Portfolio``, each read from its file or from the object that holds it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from fofrisk._files import paths_of
from fofrisk._flags import OF_A_TABLE, OF_SERIES, as_keywords, read_options
from fofrisk._series_in import GivenSeries, on_one_index, series_in
from fofrisk._sheet_tables import holdings_table, limits_table, nav_table, terms_table
from fofrisk._tables_in import table_in
from udfs.arguments import read_returns
from udfs.cells.grid import Grid, is_blank
from udfs.tables.holdings import read_holdings
from udfs.tables.holdings_layout import currency_in_titles
from workbooks.readers import (
    Reading,
    ReadOptions,
    data_files,
    read_books,
    read_files,
    read_nav_file,
    read_rates_file,
    read_series,
)
from workbooks.readers.merging import named_by_file
from workbooks.readers.roles import role_notes, roles_of
from workbooks.readers.tables import LIMITS, TERMS, read_table_file
from workbooks.templates.currencies import book_currency, check_nav_currency

_FLAGS = {
    **dict.fromkeys(("returns", "factors", "benchmark"), OF_SERIES),
    **dict.fromkeys(("holdings", "terms", "limits", "rates"), OF_A_TABLE),
    "nav": ("kind", *OF_A_TABLE),
}


class Given:
    """``notes`` gathers the account of each file that is read."""

    def __init__(self, values: Mapping[str, Any], flags: Mapping[str, Any]) -> None:
        self.values = {name: value for name, value in values.items() if value is not None}
        if "returns" not in self.values:
            raise InputError("returns is required. Give a DataFrame with a column per fund, or a file.")
        self.notes: dict[str, str] = {}
        self._paths = {name: self._files_of(name) for name in _FLAGS}
        if self._paths["returns"]:
            others = [path for name in list(_FLAGS)[1:] for path in self._paths[name]]
            self._paths["returns"] = data_files(self._paths["returns"], others)
        if books := self._paths["holdings"]:
            others = [path for name in _FLAGS if name != "holdings" for path in self._paths[name]]
            self._paths["holdings"] = data_files(books, others)
        self.currency: str | None = self.values.get("currency")
        """The book's: as given, or as the titles of its statements name it."""
        self._options = self._read_flags(flags)
        self.series: dict[str, GivenSeries] = on_one_index(
            {
                name: series_in(self.values[name], name)
                for name in ("returns", "factors", "benchmark", "risk_free")
                if name in self.values and not self._paths.get(name) and not self.is_single(name)
            }
        )
        """Those that were given as data."""

    @property
    def files(self) -> tuple[Path, ...]:
        """All that are read."""
        return tuple(path for paths in self._paths.values() for path in paths)

    def is_single(self, name: str) -> bool:
        """Whether an argument is one number or one name."""
        return not hasattr(self.values[name], "__len__") or isinstance(self.values[name], str)

    def _files_of(self, name: str) -> list[Path]:
        value = self.values.get(name)
        paths = paths_of(value)
        if name == "benchmark" and isinstance(value, str) and not paths[0].is_file():
            return []
        if len(paths) > 1 and name not in ("returns", "holdings"):
            raise InputError(f"{name} is a list of texts. Give one file, or the data itself.")
        return paths

    def _read_flags(self, flags: Mapping[str, Any]) -> dict[str, ReadOptions]:
        known = {
            flag if file == "returns" else f"{file}_{flag}": (file, flag)
            for file, own in _FLAGS.items()
            for flag in own
        }
        by_file: dict[str, dict[str, Any]] = {file: {} for file in _FLAGS}
        for name, value in flags.items():
            if name not in known:
                raise TypeError(f"Portfolio(): got an unexpected keyword argument '{name}'")
            file, flag = known[name]
            if value is not None and not self._paths[file]:
                raise InputError(f"{name} says how to read a file, and {file} is no file. Leave it out.")
            by_file[file][flag] = value
        return {file: read_options(own, file) for file, own in by_file.items()}

    def _account(self, name: str, account: str) -> None:
        if account:
            self.notes[name] = as_keywords(account)

    def reading(self, name: str, also: tuple[str, ...] = ()) -> Reading | None:
        """Some series, if they were given. ``also`` names the columns that are needed beside the funds."""
        if name in self.series:
            panel = read_returns(self.series[name].cells, name)
            roles = roles_of(panel) if name == "returns" and panel.dates is not None else ()
            return Reading(panel, "", roles=roles)
        if not (paths := self._paths.get(name)):
            if name in ("returns", "factors") and name in self.values:
                raise InputError(
                    f"{name} is one value. Give a DataFrame with a column per series, or a file."
                )
            return None
        if name == "returns":
            reading = read_files(paths, replace(self._options[name], also=also))
        else:
            reading = read_series(paths[0], self._options[name])
        if name == "benchmark":
            reading = named_by_file(reading, paths[0])
        self._account(name, reading.account)
        return reading

    def note_roles(self, funds: Reading, kept: Grid) -> None:
        """Say which columns of a frame of returns were set apart, as the account of a file does."""
        if "returns" in self.series:
            roles = [
                "fund" if name in kept[0][1:] else own
                for name, own in zip(funds.panel.names, funds.roles, strict=True)
            ]
            self._account("returns", " ".join(role_notes(funds.panel.names, roles)))

    def table(self, name: str) -> Grid | None:
        """A table that is only ever given as data."""
        if name not in self.values:
            return None
        if self.is_single(name):
            raise InputError(f"{name} is one value. Give a mapping, a DataFrame or rows.")
        funds = {text for each in self.series.values() for text in each.names}
        grid = table_in(self.values[name], name, funds)
        return None if name != "holdings" and all(map(is_blank, grid)) else grid

    def holdings(self) -> tuple[Grid | None, Grid | None]:
        """The holdings, and the terms that their file has in further columns."""
        if paths := self._paths["holdings"]:
            book, notes = read_books(paths, self._options["holdings"]), list[str]()
            self.currency = book_currency(self.currency, book.currency, notes)
            self._account("holdings", " ".join([book.account, *notes]))
            return book.grid, book.terms
        if (grid := self.table("holdings")) is None:
            self._account("holdings", "No holdings were given, so the funds have equal weights.")
            return None, None
        notes = list(read_holdings(grid, "holdings").notes)
        self.currency = book_currency(self.currency, currency_in_titles(grid) or None, notes)
        self._account("holdings", " ".join(notes))
        return grid, None

    def sheet_holdings(self, holdings: Grid | None) -> Grid | None:
        """The same holdings as the workbook's sheet takes them."""
        return holdings if holdings is None or self._paths["holdings"] else holdings_table(holdings)

    def nav(self) -> Grid | None:
        """The fund of funds' own record, under the titles of the workbook's sheet."""
        if not (paths := self._paths["nav"]):
            grid = self.table("nav")
            return grid and nav_table(grid)
        reading, notes = read_nav_file(paths[0], self._options["nav"]), list[str]()
        check_nav_currency(reading, self.currency, notes)
        self._account("nav", " ".join([reading.account, *notes]))
        return reading.grid

    def rates(self, daily: bool) -> Grid | None:
        """Exchange rates by date."""
        if not (paths := self._paths["rates"]):
            grid = self.table("rates")
            return grid and [["date", *grid[0][1:]], *grid[1:]]
        reading = read_rates_file(paths[0], self._options["rates"], daily)
        self._account("rates", reading.account)
        return reading.grid

    def terms(self) -> Grid | None:
        """Under the titles that the readers give them."""
        if paths := self._paths["terms"]:
            reading = read_table_file(paths[0], TERMS, self._options["terms"])
        elif grid := self.table("terms"):
            reading = terms_table(grid)
        else:
            return None
        self._account("terms", reading.account)
        return reading.grid

    def limits(self) -> Grid | None:
        """Rows of name, lower and upper."""
        if paths := self._paths["limits"]:
            reading = read_table_file(paths[0], LIMITS, self._options["limits"])
            self._account("limits", reading.account)
            return reading.grid
        grid = self.table("limits")
        return grid and limits_table(grid)
