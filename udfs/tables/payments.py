"""A table of who pays whom."""

from analytics.errors import InputError, NumberError
from analytics.fees.flows import Payment
from udfs.cells.grid import Grid, find_name, fold
from udfs.cells.records import Record, read_records

_COLUMNS = ("payment", "from", "to", "rate", "amount", "share", "of", "when")
_ALIASES = {"name": "payment", "payer": "from", "payee": "to"}
_ONCE = {"once": True, "yearly": False}
# No yearly fee is this share of the assets: it is a percentage without its sign.
_LIMITS = {"amount": 1e15, "rate": 0.15, "share": 1.0}


def read_payments(grid: Grid, argument: str) -> tuple[Payment, ...]:
    """A row per payment. A party keeps the spelling that it first had."""
    payments: list[Payment] = []
    parties: dict[str, str] = {}
    for record in read_records(grid, argument, _COLUMNS, _ALIASES, strict=True):
        payer, payee = (parties.setdefault(fold(name), name) for name in map(record.text, ("from", "to")))
        if not payer or not payee or payer == payee:
            raise InputError(f"Name two parties in {record.where}, under from and to.")
        if not any(map(record.has, _LIMITS)) or record.has("share") != record.has("of"):
            raise InputError(f"Give a rate, an amount, or a share and what it is of, in {record.where}.")
        names = [each.name for each in payments]
        of = find_name(record.text("of"), names, "the payments above it") if record.has("of") else None
        name = record.text("payment") or f"payment {len(payments) + 1}"
        if fold(name) in map(fold, names):
            raise InputError(f"'{name}' stands a second time in {record.where}. Give it a name of its own.")
        when = fold(record.text("when")) or ("once" if of is not None and payments[of].once else "yearly")
        if when not in _ONCE:
            raise InputError(f"The when in {record.where} is '{when[:40]}'. Use once or yearly.")
        amount, rate, share = (_size(record, each) for each in _LIMITS)
        payments.append(Payment(name, payer, payee, _ONCE[when], amount, rate, share, of))
    if not payments:
        raise InputError(f"{argument} has no payments. Give a row for each: {', '.join(_COLUMNS)}.")
    return tuple(payments)


def _size(record: Record, column: str) -> float:
    size = record.number(column, 0.0)
    if not 0 <= size <= _LIMITS[column]:
        cure = "Swap from and to for a payment the other way." if size < 0 else "Write 2% or 0.02, not 2."
        raise NumberError(f"The {column} in {record.where} is {size:.6g}. {cure}")
    return size
