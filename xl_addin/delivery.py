"""Hand a built workbook to the user of a command: as a live file, as values, or as a pack."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from analytics.errors import InputError, RiskError
from workbooks.atomic import check_output
from workbooks.pack import PackOptions, typeset_pack
from workbooks.sheets.book import Book


@dataclass(frozen=True)
class Delivery:
    """An output that ends in .pdf is the pack alone. To give a pack a ``shape`` is to ask for one."""

    output: Path
    force: bool
    values: bool
    pdf: bool
    shape: PackOptions | None = None
    say: Callable[[str], object] = print

    @property
    def _workbook(self) -> Path | None:
        return None if self.output.suffix.lower() == ".pdf" else self.output

    @property
    def _pack(self) -> Path | None:
        if self._workbook is None:
            return self.output
        return self.output.with_suffix(".pdf") if self.pdf or self.shape else None

    def checked(self, *inputs: Path | None) -> "Delivery":
        """Refuse, before the work is done, what could not be written after it."""
        if self.output.suffix.lower() not in (".xlsx", ".pdf"):
            raise InputError(f"The output {self.output} must end in .xlsx, or in .pdf for the pack alone.")
        for path in filter(None, (self._workbook, self._pack)):
            check_output(path, self.force, inputs)
        if self.shape:
            self.shape.picture()
        return self

    def write(self, book: Book, closing: Sequence[str] = ()) -> None:
        """Write the files, and print the summary and the ``closing`` lines.

        A pack that is refused leaves no workbook either. If a function failed unexpectedly, the files are
        written with their red alert, and then this raises.
        """
        pack = typeset_pack(book, self.shape) if self._pack else None
        self.say("\n".join(book.summary))
        if self._workbook:
            book.save(self._workbook, self.force, self.values)
            live = "It opens anywhere, and needs the add-in to recalculate: fofrisk install."
            self.say(f"Wrote {self._workbook}. {'It holds values only.' if self.values else live}")
        if self._pack and pack:
            pack.save(self._pack, self.force)
            self.say("\n".join([f"Wrote {self._pack}.", *pack.warnings]))
        for line in closing:
            self.say(line)
        if faults := book.calculation.faults:
            raise RiskError(f"Figures of {', '.join(faults)} are missing: {next(iter(faults.values()))}")
