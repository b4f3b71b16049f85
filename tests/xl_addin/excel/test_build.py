"""The built add-in, as three independent checkers and a VBA interpreter see it."""

import inspect
import re
import zipfile
from xml.etree import ElementTree

import pyopenvba
import pytest
import pyvbaanalysis
from openxml_audit import OpenXmlValidator
from pyopenvba.apps.excel import ExcelApplication

from analytics.errors import InputError
from udfs import REGISTRY
from xl_addin.excel import ribbon
from xl_addin.excel.build import build_addin, current_settings, read_settings
from xl_addin.excel.macros.analysis import ANALYSES
from xl_addin.excel.sources import connection_module

# The reserved identifiers of the VBA language specification, section 3.3.5.2.
RESERVED = """
abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec
cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare
dim do doevents double each else elseif empty end endif enum eqv erase event exit false fix for friend
function get global gosub goto if imp implements in input inputb int integer is lbound len lenb let like
lock long longlong longptr loop lset me mod new next not nothing null on open option optional or paramarray
preserve print private pset public put raiseevent redim rem resume return rset scale seek select set sgn
shared single spc static stop string sub tab then to true type typeof ubound unlock until variant wend while
with withevents write xor
"""


@pytest.fixture(scope="module")
def modules(addin):
    with pyopenvba.ExcelFile(addin) as file:
        return {name: file.get_module(name) for name in file.module_names()}


@pytest.fixture(scope="module")
def controls(addin):
    with zipfile.ZipFile(addin) as package:
        return list(ElementTree.fromstring(package.read("customUI/customUI.xml")).iter())


def vba_faults(path):
    found = pyvbaanalysis.analyze_office_file(path).items()
    serious = (pyvbaanalysis.DiagnosticSeverity.ERROR, pyvbaanalysis.DiagnosticSeverity.WARNING)
    return {
        (module, each.code) for module, findings in found for each in findings if each.severity in serious
    }


@pytest.mark.slow
def test_the_file_passes_the_checkers(addin):
    report = pyopenvba.check_file(addin)
    assert report.complete and not report.issues
    assert OpenXmlValidator().validate(addin).errors == []
    assert vba_faults(addin) == {("xlwings", "option-explicit-missing")}


@pytest.mark.slow
def test_the_static_analysis_would_notice_a_broken_call(addin, tmp_path):
    with pyopenvba.ExcelFile(addin) as file:
        file.set_module(
            "FofriskCells", file.get_module("FofriskCells").replace("Function FofriskPlace", "Function X")
        )
        file.save(tmp_path / "broken.xlam")
    assert "FofriskFunctions" in {module for module, _ in vba_faults(tmp_path / "broken.xlam")}


@pytest.mark.parametrize("function", REGISTRY.values(), ids=REGISTRY)
def test_names_and_help_are_within_vbas_limits(function, modules):
    names = [parameter.name for parameter in function.parameters]
    assert not {*names} & {*RESERVED.split(), "place", "caller", function.name.lower()}
    assert len(",".join(names)) < 250
    assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C\d*", function.name), "it reads as a cell"
    assert max(map(len, [function.summary, *(each.help for each in function.parameters)])) <= 255
    assert f"Public Function {function.name}(" in modules["FofriskFunctions"]


def test_the_source_is_plain_and_holds_no_path(modules):
    for source in modules.values():
        assert source.isascii()
        assert max(map(len, source.splitlines())) <= 1023
        assert r"C:\fofrisk" not in source
    assert "Redistribution and use in source and binary forms" in modules["xlwings"]


def test_each_button_names_a_callback_and_a_macro_that_exist(controls, modules):
    buttons = [each for each in controls if each.tag.endswith("button")]
    for button in buttons:
        assert f"Public Sub {button.get('onAction')}(control As IRibbonControl)" in modules["FofriskRibbon"]
        name, *arguments = button.get("tag").split()
        inspect.signature(ribbon.MACROS[name]).bind("book", "user", *arguments)
    tags = [button.get("tag").split() for button in buttons]
    assert {tag[0] for tag in tags} | {"rebind"} == set(ribbon.MACROS)
    assert {tag[1] for tag in tags if tag[0] == "insert_analysis"} == set(ANALYSES)
    identifiers = [each.get("id") for each in controls if each.get("id")]
    assert len(identifiers) == len(set(identifiers))


def test_the_ribbon_offers_each_template_on_each_source(controls):
    from workbooks.templates import TEMPLATES

    tags = {each.get("tag") for each in controls if each.get("tag", "").startswith("new_workbook")}
    assert tags == {
        f"new_workbook {name} {on}" for name in TEMPLATES for on in ("selection", "file", "sample")
    }


def test_no_workbook_has_a_say_in_the_command(addin, modules):
    code = [line for line in modules["xlwings"].splitlines() if not line.lstrip().startswith("'")]
    assert not re.search("ActiveWorkbook|ActiveSheet|PYTHONPATH|Environ", "\n".join(code))
    model = ExcelApplication.open(addin, with_vba=False)
    # The interpreter cannot read a comment after a compiler directive.
    model.add_module(re.sub("(?m)^(#Const [^']*)'.*", r"\1", modules["xlwings"]), name="xlwings")
    model.add_module(modules["FofriskPython"], name="FofriskPython")
    expected = r'"C:\fofrisk\Scripts\pythonw.exe" -E -P -m xl_addin.excel.server $(CLSID) 0'
    assert model.run("XLPyCommand") == expected
    model.add_workbook()
    model.sheet(1).sheet.vba_set("Name", "fofrisk.conf")
    model.sheet(1).set_value("A1", "INTERPRETER_WIN")
    model.sheet(1).set_value("B1", r"C:\other\python.exe")
    assert model.run("XLPyCommand") == expected


@pytest.mark.slow
def test_the_settings_are_read_back_whatever_the_path_holds(tmp_path):
    interpreter = r"C:\Users\Zoë O'Neil & <Co>\1\pythonw.exe"
    build_addin(tmp_path / "a.xlam", interpreter=interpreter)
    assert read_settings(tmp_path / "a.xlam") == current_settings(interpreter)
    assert OpenXmlValidator().validate(tmp_path / "a.xlam").errors == []


def test_unknown_xlwings_vba_is_refused():
    with pytest.raises(InputError, match="xlwings"):
        connection_module('Attribute VB_Name = "xlwings"\nSub Other()\nEnd Sub\n')
