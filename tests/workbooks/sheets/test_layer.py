import openpyxl
import pytest

import udfs
from analytics.errors import InputError
from tests.office import differences, recalculate, saved_values
from workbooks.sheets.book import Book
from workbooks.sheets.native import NATIVE
from workbooks.sheets.parser import each_row, parse
from workbooks.sheets.styles import Style

FORMULAS = [
    "1+2*3-4/8",
    "-{a}*-2",
    '{a}&" and "&{t}&"""quoted"""',
    'IF({blank}="",1,0)+IF({blank}=0,2,0)+IF({t}="TEXT",4,0)+IF({t}>{a},8,0)',
    "IF(AND({a}<>2,{a}<=1.5,OR({a}>=9,{a}<2)),ABS(-{a}),0)",
    "COUNT({all})+10*COUNTA({all})",
    "SUM({all})+MAX({all})*MIN({all})",
    "SUMPRODUCT(ISNUMBER({all})*({all}>0),{all})",
    'INDEX({all},MATCH("text",INDEX({all},0,1),0),2)',
    'IFERROR(MATCH("none",INDEX({all},1,0),0),"missing")',
    'IF(ISERROR({t}+1),IFERROR({a}/{blank},"no divisor"),0)',
    "LEFT({t},2)&LEN({t})",
    'ROUND({a},0)&" "&ROUND(-12.25,1)&" "&ROUND(100*0.293,1)',
    "YEAR(43921)*12+MONTH(43921)+DAY(43921)/100",
    'FIXED(1234567.891,0)&" "&FIXED(ROUND(-0.004,2),2)&" "&FIXED(ROUND(100*0.01005,2),2)&MID({t},2,2)',
    'T({a})&"|"&T({t})&SUMPRODUCT(LEN({all})*ISTEXT({all}))&IFERROR(NA(),"none")',
    "NPV(1/64,{all},{t},{blank},0)",
]


@pytest.mark.slow
def test_native_formulas_give_what_libreoffice_gives(tmp_path, libreoffice):
    book = Book()
    sheet = book.add_sheet("My sheet")
    cells = sheet.area(0, 0, 3, 2)
    sheet.write_rows(cells, [[1.5, None], ["text", -4.0], [0.0, 7.0]])
    names = {
        "all": book.define("block", cells),
        "a": cells.cell(0, 0),
        "blank": cells.cell(0, 1),
        "t": cells.cell(1, 0),
    }
    for row, formula in enumerate(FORMULAS):
        sheet.formula(sheet.area(row, 3), formula.format(**names), Style())
    sheet.array_formula(sheet.area(0, 5, 3, 2), 'IFERROR(IF(ISNUMBER(block),1/block,"x"),"")', Style())
    sheet.filled_down(
        sheet.area(4, 8, 3), f'IFERROR(1*INDEX({each_row(cells)},0,1),"@{{}}")&INDEX(block,3,2)', Style()
    )
    assert all(any(function in formula for formula in FORMULAS) for function in NATIVE)
    book.save(tmp_path / "book.xlsx")
    assert (
        differences(recalculate(tmp_path / "book.xlsx", libreoffice), saved_values(tmp_path / "book.xlsx"))
        == []
    )


def test_a_formula_is_saved_with_the_functions_own_result(tmp_path, sample):
    book = Book()
    sheet = book.add_sheet("S")
    data = sheet.area(0, 0, 300, 2)
    sheet.write_rows(data, sample["fund"])
    sheet.formula(sheet.area(0, 3), f"GH_VAR({data},0.99)", Style())
    sheet.write(sheet.area(1, 3), "=1+1", Style())
    book.save(tmp_path / "book.xlsx")
    assert saved_values(tmp_path / "book.xlsx")["S", "D1"] == pytest.approx(udfs.GH_VAR(sample["fund"], 0.99))
    saved = openpyxl.load_workbook(tmp_path / "book.xlsx")["S"]
    assert (saved["D1"].data_type, saved["D2"].data_type, saved["D2"].value) == ("f", "s", "=1+1")
    with pytest.raises(InputError, match="--force"):
        book.save(tmp_path / "book.xlsx")


def test_a_result_of_another_size_than_its_range_is_not_saved(tmp_path):
    book = Book()
    sheet = book.add_sheet("S")
    sheet.array_formula(sheet.area(0, 0, 2, 2), "RISK_PAD(3,2,1)", Style())
    with pytest.raises(ValueError, match="3 by 2"):
        book.save(tmp_path / "book.xlsx")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("formula", ["SUM(1,", "1 2", "A1#", "(1", "1+*2"])
def test_a_malformed_formula_is_refused(formula):
    with pytest.raises(SyntaxError):
        parse(formula)
