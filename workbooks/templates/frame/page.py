"""An output sheet, filled from the top: headings, tables, figures and charts.

Whatever is placed is also added to the sheet's outline, from which the pack is typeset.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import accumulate, count, zip_longest

from workbooks.sheets.area import Area
from workbooks.sheets.charts import Chart
from workbooks.sheets.outline import Beside, Figure, Part, Table, Text, Tiles
from workbooks.sheets.parser import each_row
from workbooks.sheets.sheet import Sheet
from workbooks.sheets.styles import AMOUNT, DATE, GENERAL, Mark, Role, Style
from workbooks.templates.frame.blocks import Block, Field, first_reason, picked
from workbooks.templates.frame.masthead import BODY_ROW, LEAD_ROW

CHART_ROWS = 13
PAGE_COLUMNS = 14
_LABEL_WIDTH, _FIGURE_PIXELS = 30.0, 975
_LEAST_CHART_ROWS, _GAP = 11, 8.0
# In characters: the least width of a column of labels, and of one of money.
_LABELS, _MONEY = 26, 13
_HEADERS: dict[Role, Role] = {
    "figure": "header",
    "word": "word header",
    "note": "note header",
    "message": "note header",
}


def widen(sheet: Sheet, columns: int = PAGE_COLUMNS) -> int:
    """Give a sheet a page's width: one column for labels, and the others for figures. Gives their number."""
    width = round((_FIGURE_PIXELS // (columns - 1) - 5) / 7, 2)
    sheet.widths = {0: _LABEL_WIDTH, **dict.fromkeys(range(1, columns), width)}
    return columns


class Page:
    """``row`` is the next free row. To put two things side by side, set it back and give ``left``.

    ``dates`` is the number format in which the page shows dates.
    """

    def __init__(self, sheet: Sheet, columns: int, dates: str = DATE) -> None:
        self.sheet, self.columns, self._dates = sheet, columns, dates
        self.row = BODY_ROW
        self._tops: list[int] = []
        sheet.frozen, sheet.printed_columns = (BODY_ROW, 0), columns

    @property
    def middle(self) -> int:
        """The column at which the right half starts."""
        edges = list(accumulate(map(self.sheet.width, range(self.columns))))
        return min(range(1, self.columns), key=lambda column: abs(edges[column - 1] - edges[-1] / 2))

    def lead(self, *sentences: str) -> None:
        """The page's answer, under its title: formulas for sentences, each but the first after a space."""
        area = self.sheet.area(LEAD_ROW, 0, 1, self.columns)
        self.sheet.least_heights[LEAD_ROW] = 33
        self.sheet.outline.insert(
            0, Text(self.sheet.formula(area, picked("&".join(sentences)), Style("lead")))
        )
        self._tops.insert(0, LEAD_ROW)

    def heading(
        self, text: str, *blocks: Block, left: int = 0, width: int | None = None, caption: str | None = None
    ) -> None:
        """Under it stands the formula ``caption``, or else the reason why one of the blocks is blank."""
        area = self.sheet.area(self.row, left, 2, width or self.columns - left)
        self._add(Text(self.sheet.write(area.row(0), text, Style("heading"))), left)
        self.sheet.sections += [self.row] * (not left)
        self.row += 1
        if blocks or caption:
            self.line(first_reason(blocks, caption or '""'), Style("guide"), left, area.width)

    def line(self, formula: str, style: Style | None = None, left: int = 0, width: int | None = None) -> Area:
        """A paragraph from a formula, by default to the page's edge."""
        area = self.sheet.area(self.row, left, 1, width or self.columns - left)
        cell = self.sheet.formula(area, picked(formula), style or Style("guide"))
        self._add(Text(cell), left)
        self.row += 1
        return cell

    def guide(self, words: str) -> None:
        """A paragraph of ours on how to read the page."""
        self._add(
            Text(self.sheet.write(self.sheet.area(self.row, 0, 1, self.columns), words, Style("guide"))), 0
        )
        self.row += 1

    def footnote(self, formula: str) -> None:
        """What the figures rest on. It grows as funds fall late, so it gets room."""
        self.sheet.least_heights[self.row] = 28
        cell = self.line(formula, Style("status"))
        self.sheet.outline[-1] = Text(cell, footnote=True)

    def table(
        self,
        fields: Mapping[str, Field],
        rows: int,
        left: int = 0,
        label_span: int | None = None,
        most: int | None = None,
        for_operator: str = "",
    ) -> dict[str, Area]:
        """A column per field under its title. Gives each column's cells.

        A note runs to the page's edge, and has a title only while there is one. The pack prints the ``most``
        first rows, and not the column ``for_operator``.
        """
        top, column, placed, whole = self.row, left, {}, []
        for title, field in fields.items():
            role = field.style.role
            span = self._span(field, column)
            if column == left:
                span = label_span or self._columns_for(_LABELS, left)
            cells = self.sheet.area(top, column, rows + 1, self.columns - column if role == "note" else span)
            header, body = Style(_HEADERS.get(role, "label header")), cells.body.column(0)
            if role == "note":
                self.sheet.formula(cells.row(0), f'IF(SUMPRODUCT(LEN({body}))>0,"{title}","")', header)
                self.sheet.mark(cells.row(0), f'{cells.anchor(fixed_column=True)}=""', "empty")
            else:
                self.sheet.write(cells.row(0), title, header)
            for row in range(rows):
                self.sheet.formula(cells.row(row + 1), field.formula(row), self._style(field))
            placed[title] = body
            whole += [cells.column(0)] * (title != for_operator)
            column += cells.width
        header_row = self.sheet.area(top, left, 1, column - left)
        self.sheet.mark(header_row, f'{header_row.cell(1, 0).anchor(True, True)}=""', "empty")
        self._close(Table(tuple(whole), most=most), self.sheet.area(top + 1, left, rows, column - left))
        return placed

    def facts(
        self,
        rows: Mapping[str, Field | Sequence[Field]],
        titles: Sequence[str] = (),
        left: int = 0,
        label_span: int | None = None,
    ) -> dict[str, Area]:
        """A row per label, with one figure or one under each title. Gives each row's figures."""
        lines = {label: [each] if isinstance(each, Field) else each for label, each in rows.items()}
        spans = [label_span or self._columns_for(_LABELS, left)]
        for place in range(max(map(len, lines.values()))):
            fields, column = [each[place] for each in lines.values() if each[place:]], left + sum(spans)
            is_text = any(field.style.role in ("note", "message") for field in fields)
            spans.append(self.columns - column if is_text else max(self._span(f, column) for f in fields))
        area = self.sheet.area(self.row, left, len(lines) + bool(titles), sum(spans))
        columns = [
            area.part(0, start, width=span)
            for start, span in zip(accumulate([0, *spans]), spans, strict=False)
        ]
        for cells, title in zip(columns, (None, *titles) if titles else (), strict=False):
            self.sheet.write(cells.row(0), title, Style("header"))
        placed = {}
        for row, (label, figures) in enumerate(lines.items(), bool(titles)):
            self.sheet.write(columns[0].row(row), label, Style("label"))
            placed[label] = area.part(row, spans[0], 1)
            for cells, figure in zip(columns[1:], figures, strict=False):
                self.sheet.formula(cells.row(row), figure.first, self._style(figure))
        first = area.part(int(bool(titles)), spans[0], 1)
        own_row = f"{first.anchor(True)}:{first.cell(0, first.width - 1).anchor(True)}"
        if titles:
            self.sheet.mark(columns[0].body, f"COUNT({own_row})=0", "empty")
        table = Table(tuple(cells.column(0) for cells in columns), bool(titles), facts=True)
        self._close(table, area.part(int(bool(titles)), 0))
        return placed

    def matrix(
        self,
        corner: str,
        source: Area,
        columns: range,
        number: str,
        shown: str = "{cell}",
        labels: str = GENERAL,
        numbered: bool = False,
        span: int = 1,
    ) -> Area:
        """Some columns of a working table under their own header, beside its labels. Gives the figures.

        ``shown`` is the formula for each of those cells; it may use ``{cell}`` and ``{column}``.
        ``labels`` is the number format of the header and the labels. In a square table that is ``numbered``,
        a column is headed by the number of its row.
        """
        area = self.sheet.area(self.row, 0, source.height, span * len(columns) + 1)
        self.sheet.write(area.cell(0, 0), corner, Style("label header"))
        for row in range(1, source.height):
            name = source.cell(row, 0)
            formula = f'IF({name}="","","{row}  "&{name})' if numbered else str(name)
            self.sheet.formula(area.cell(row, 0), picked(formula), Style("label", labels))
        for place, column in zip(count(1, span), columns):
            title = shown.format(cell=source.cell(0, column), column=column)
            title = f'IF({title}="","",{column})' if numbered else title
            self.sheet.formula(area.part(0, place, 1, span), picked(title), Style("header", labels))
            formula = shown.format(cell=each_row(source.body.column(column)), column=column)
            self.sheet.filled_down(area.body.column(place), picked(formula), Style("figure", number))
            self.sheet.merged += [area.part(row, place, 1, span) for row in range(1, area.height) if span > 1]
        if numbered:
            self.sheet.mark(area.row(0), f'{area.anchor()}=""', "empty")
        self._close(Table(tuple(map(area.column, (0, *range(1, area.width, span))))), area.body)
        return area.part(1, 1)

    def tiles(
        self, figures: Mapping[str, Field], span: int, comparisons: Sequence[str] = ()
    ) -> list[tuple[Area, Area]]:
        """A row of large figures. Each key is the formula for its caption. Gives both cells of each.

        Under each stands the formula for what it is compared with.
        """
        areas = [self.sheet.area(self.row, place * span, 3, span) for place in range(len(figures))]
        for area, (caption, figure), beside in zip_longest(areas, figures.items(), comparisons):
            self.sheet.formula(area.row(0), caption, Style("tile label"))
            self.sheet.formula(area.row(1), figure.first, Style("tile", figure.style.number))
            self.sheet.formula(area.row(2), beside or '""', Style("tile note"))
        self._add(Tiles(tuple(area.column(0) for area in areas)), 0)
        self._leave_gap(self.row + 3)
        return [(area.cell(0, 0), area.cell(1, 0)) for area in areas]

    def charts(self, *charts: Chart, rows: int = CHART_ROWS) -> None:
        """One chart across the page, or two side by side."""
        edges = (0, self.columns) if len(charts) == 1 else (0, self.middle, self.columns)
        self.sheet.sections += [self.row] * (self.row - max(self.sheet.sections, default=0) > 3)
        for chart, left, right in zip(charts, edges, edges[1:], strict=False):
            self.sheet.charts.append((self.sheet.area(self.row, left, rows, right - left), chart))
            self._add(Figure(chart), left)
        self._leave_gap(self.row + rows)

    def chart_beside(self, chart: Chart, top: int, left: int | None = None) -> None:
        """A chart to the right of what was placed from row ``top`` on, and at least as tall."""
        left, bottom = self.middle if left is None else left, self.row - 1
        bars = chart.across.height * (0.8 + len(chart.series) / 4) + 3 if chart.kind == "bar" else 0
        rows = max(bottom - top, _LEAST_CHART_ROWS, int(bars))
        self.sheet.charts.append((self.sheet.area(top, left, rows, self.columns - left), chart))
        self.row = top
        self._add(Figure(chart), left)
        self._leave_gap(top + rows)

    @contextmanager
    def beside(self, top: int) -> Iterator[None]:
        """Go back to a row, to place things to the right of those that were placed from there on."""
        bottom, self.row = self.row, top
        yield
        self.row = max(self.row, bottom)

    def mark_words(self, cells: Area, marks: Mapping[str, Mark]) -> None:
        """Colour the cells that hold certain words."""
        for word, mark in marks.items():
            self.sheet.mark(cells, f'{cells.anchor()}="{word}"', mark)

    def traffic_light(self, cells: Area) -> None:
        """Colour the words green, yellow and red."""
        self.mark_words(cells, {"green": "good", "yellow": "caution", "red": "bad"})

    def losses(self, cells: Area) -> None:
        """Show negative figures in red."""
        self.sheet.mark(cells, f"{cells.anchor()}<0", "loss")

    def rejections(self, cells: Area) -> None:
        """Mark the p values below 0.05."""
        self.sheet.mark(cells, f"AND(ISNUMBER({cells.anchor()}),{cells.anchor()}<0.05)", "caution")

    def highlight(self, labels: Area, name: str, keys: Area | None = None) -> None:
        """Pick out the row whose label, or whose cell among ``keys``, equals a named cell."""
        self.sheet.mark(labels, f"{(keys or labels).anchor(fixed_column=True)}={name}", "chosen")

    def _style(self, field: Field) -> Style:
        return field.style._replace(number=self._dates) if field.style.number == DATE else field.style

    def _span(self, field: Field, column: int) -> int:
        return max(field.span, self._columns_for(_MONEY, column) if field.style.number == AMOUNT else 1)

    def _columns_for(self, width: float, left: int) -> int:
        widths = accumulate(map(self.sheet.width, count(left)))
        return next(span for span, total in enumerate(widths, 1) if total >= width)

    def _close(self, table: Table, body: Area) -> None:
        if self.sheet.printed_columns and body.corners[3] >= self.columns:
            raise ValueError(f"A table on {self.sheet.name} is wider than the page")
        label = body.anchor(fixed_column=True)
        self.sheet.mark(body, f'OR({label}="total",{label}="portfolio")', "strong")
        self._add(table, body.left)
        self._leave_gap(body.top + body.height)

    def _leave_gap(self, row: int) -> None:
        self.sheet.least_heights[row], self.row = _GAP, row + 1

    def _add(self, part: Part, left: int) -> None:
        """Something on the right goes beside all that was placed on the left from its row on."""
        outline = self.sheet.outline
        if not left:
            outline.append(part)
            self._tops.append(self.row)
        elif isinstance(outline[-1], Beside):
            outline[-1].right.append(part)
        else:
            first = bisect_left(self._tops, self.row)
            outline[first:], self._tops[first:] = [Beside(outline[first:], [part])], [self.row]
