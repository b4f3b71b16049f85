"""How cells look. A style is a role and a number format; the modelling conventions live in the roles."""

from typing import Literal, NamedTuple, TypeAlias

NAVY, BLUE, PALE_BLUE = "#1F3864", "#2F6DB5", "#E9EFF8"
GREY, PALE_GREY = "#6B7280", "#D9DEE6"
RED, AMBER, GREEN = "#C0392B", "#C77700", "#2E7D4F"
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
]

_HEADER = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True}
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFFBE6", "border": 1, "border_color": "#E8E2C4"}
_TILE = {"bg_color": PALE_BLUE, "align": "center", "left": 5, "right": 5, "border_color": "white"}
_ROLES: dict[Role, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY, "shrink": True},
    "caption": {"font_color": GREY, "align": "left"},
    "guide": {"font_color": GREY, "text_wrap": True, "valign": "top"},
    "alert": {"bold": True, "font_color": RED, "shrink": True},
    "heading": {"bold": True, "font_size": 12, "font_color": NAVY},
    "status": {"italic": True, "font_color": AMBER, "font_size": 9, "text_wrap": True, "valign": "top"},
    "header": {**_HEADER, "align": "right", "left": 1, "border_color": "white"},
    "label header": {**_HEADER, "align": "left"},
    "note header": {**_HEADER, "align": "left", "indent": 1},
    "plain header": {"bold": True, "align": "right", "text_wrap": True, "bottom": 1},
    "plain label header": {"bold": True, "align": "left", "bottom": 1},
    "label": {"align": "left", "text_wrap": True},
    "figure": {"align": "right"},
    "note": {"font_color": GREY, "font_size": 9, "text_wrap": True, "align": "left", "indent": 1},
    "message": {"font_size": 9, "text_wrap": True, "align": "left", "indent": 1},
    "input": {**_INPUT, "align": "right"},
    "input label": {**_INPUT, "align": "left", "text_wrap": True},
    "input header": {**_INPUT, "bold": True, "align": "right", "text_wrap": True},
    "tile label": {**_TILE, "font_color": GREY, "font_size": 9, "text_wrap": True},
    "tile": {**_TILE, "bold": True, "font_size": 15, "font_color": NAVY, "shrink": True},
}

Mark: TypeAlias = Literal["good", "caution", "bad", "strong", "chosen", "loss", "ratio"]
MARKS: dict[Mark, dict[str, object]] = {
    "good": {"font_color": GREEN, "bg_color": "#DFF0E3"},
    "caution": {"font_color": "#8A5200", "bg_color": "#FFE8B8"},
    "bad": {"font_color": "white", "bg_color": RED, "bold": True},
    "strong": {"bold": True, "top": 1},
    "loss": {"font_color": RED},
    "ratio": {"num_format": RATIO},
    "chosen": {"bg_color": PALE_BLUE, "bold": True},
}


class Style(NamedTuple):
    """The look of a cell."""

    role: Role = "figure"
    number: str = GENERAL

    def properties(self) -> dict[str, object]:
        """As XlsxWriter takes them."""
        return {"font_size": 10, "valign": "vcenter", **_ROLES[self.role], "num_format": self.number}
