"""A workbook in the making."""

from pathlib import Path

from workbooks.atomic import atomic_output
from workbooks.sheets.contents import Contents
from workbooks.sheets.writer import write_workbook


class Book(Contents):
    """Contents that can be saved."""

    def save(
        self, path: Path, force: bool = False, values_only: bool = False, for_print: bool = False
    ) -> None:
        """Write the xlsx file. ``for_print`` hides the inputs and the workings."""
        with atomic_output(path, force) as scratch, scratch.open("wb") as file:
            write_workbook(self, file, values_only, for_print)
