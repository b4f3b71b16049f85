"""How cells look. A style is a role and a number format; the modelling conventions live in the roles."""

from typing import Literal, NamedTuple, TypeAlias

NAVY, BLUE, PALE_BLUE = "#1F3864", "#2F6DB5", "#E9EFF8"
GREY, PALE_GREY = "#6B7280", "#D9DEE6"
RED, AMBER, GREEN = "#C0392B", "#C77700", "#2E7D4F"
BROWN, MID_BLUE, LIGHT_BLUE = "#8A5200", "#9DB7D9", "#D3E0F1"
HEAT = ("#6FA3DC", "#F0A070")
"""The colours of -1 and 1 in a heat map."""
SERIES_COLOURS = (BLUE, AMBER, GREEN, RED, "#7B52AB", "#17A2B8", GREY, "#B5651D", "#D6609A", NAVY)

GENERAL = "General"
PERCENT = "0.00%"
SHARE = "0.0%"
WHOLE_PERCENT = "0%"
RATIO = "0.00"
FINE = "0.000"
COUNT = "#,##0"
WHOLE = "0"
MONEY = "#,##0.00"
SCIENTIFIC = "0.00E+00"
DATE = "yyyy-mm-dd"
MONTH = "mmm yyyy"
AMOUNT = "#,##0;-#,##0"
"""Whole money, which needs a wider column than a count."""
CHANGE = "+0.00%;-0.00%;0.00%"

Role: TypeAlias = Literal[
    "title",
    "caption",
    "guide",
    "alert",
    "heading",
    "status",
    "header",
    "label header",
    "note header",
    "plain header",
    "plain label header",
    "label",
    "figure",
    "note",
    "message",
    "input",
    "input label",
    "input header",
    "tile label",
    "tile",
    "tile note",
    "lead",
    "link",
    "word",
    "word header",
]

_HEADER = {"bold": True, "font_color": NAVY, "bg_color": PALE_BLUE, "text_wrap": True}
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFFBE6", "border": 1, "border_color": "#E8E2C4"}
_TILE = {"bg_color": PALE_BLUE, "align": "center", "left": 5, "right": 5, "border_color": "white"}
_ROLES: dict[Role, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY, "shrink": True},
    "caption": {"font_color": GREY, "align": "left"},
    "guide": {"font_color": GREY, "text_wrap": True, "valign": "top"},
    "alert": {"bold": True, "font_color": RED, "shrink": True},
    "heading": {"bold": True, "font_size": 12, "font_color": NAVY},
    "lead": {"font_size": 12, "text_wrap": True},
    "link": {"font_color": BLUE, "underline": 1, "align": "left"},
    "status": {"font_color": BROWN, "text_wrap": True, "valign": "top"},
    "header": {**_HEADER, "align": "right"},
    "label header": {**_HEADER, "align": "left"},
    "note header": {**_HEADER, "align": "left", "indent": 1},
    "plain header": {"bold": True, "align": "right", "text_wrap": True, "bottom": 1},
    "plain label header": {"bold": True, "align": "left", "bottom": 1},
    "label": {"align": "left", "text_wrap": True},
    "figure": {"align": "right"},
    "word": {"align": "center", "text_wrap": True},
    "word header": {**_HEADER, "align": "center"},
    "note": {"font_color": GREY, "text_wrap": True, "align": "left", "indent": 1},
    "message": {"text_wrap": True, "align": "left", "indent": 1},
    "input": {**_INPUT, "align": "right"},
    "input label": {**_INPUT, "align": "left", "text_wrap": True},
    "input header": {**_INPUT, "bold": True, "align": "right", "text_wrap": True},
    "tile label": {**_TILE, "font_color": GREY, "text_wrap": True},
    "tile note": {**_TILE, "font_color": GREY, "text_wrap": True, "valign": "top"},
    "tile": {**_TILE, "bold": True, "font_size": 15, "font_color": NAVY, "shrink": True},
}

Mark: TypeAlias = Literal[
    "good", "caution", "bad", "strong", "chosen", "loss", "ratio", "warning", "empty", "stale"
]
MARKS: dict[Mark, dict[str, object]] = {
    "good": {"font_color": GREEN, "bg_color": "#DFF0E3"},
    "caution": {"font_color": BROWN, "bg_color": "#FFE8B8"},
    "bad": {"font_color": "white", "bg_color": RED, "bold": True},
    "strong": {"bold": True, "top": 1},
    "loss": {"font_color": RED},
    "ratio": {"num_format": RATIO},
    "chosen": {"bg_color": LIGHT_BLUE, "bold": True},
    "warning": {"font_color": RED, "bold": True},
    "empty": {"bg_color": "white", "font_color": "white"},
    "stale": {"num_format": ';;;"An input has changed since these figures were calculated. Press F9."'},
}


class Style(NamedTuple):
    """The look of a cell."""

    role: Role = "figure"
    number: str = GENERAL

    def properties(self) -> dict[str, object]:
        """As XlsxWriter takes them."""
        return {"font_size": 10, "valign": "vcenter", **_ROLES[self.role], "num_format": self.number}
