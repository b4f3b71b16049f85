"""The process that Excel starts."""

import atexit
import os
import sys
from pathlib import Path

import xlwings.com_server

from xl_addin.excel import server, warming


def test_it_leaves_excels_folder_and_serves_without_a_console(tmp_path, monkeypatch):
    served, dropped = [], []
    monkeypatch.setattr(atexit, "unregister", dropped.append)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(xlwings.com_server, "serve", lambda class_id: served.append((class_id, Path.cwd())))
    monkeypatch.setattr(sys, "argv", ["server", "{class id}"])
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    monkeypatch.setattr(warming, "_WARMER", warming._Warmer())
    server.main()
    assert warming._WARMER.is_due
    with sys.stderr as stream:
        assert stream.name == os.devnull
    assert dropped == [xlwings._xlwindows.cleanup]
    assert served == [("{class id}", Path(sys.prefix).resolve())]
