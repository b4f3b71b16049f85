"""The same change of weight in a book of single funds, whose shorter records have to be completed."""

from benchmarks.harness import Race
from benchmarks.races.weight_change import race_on
from benchmarks.stand_ins import funds_and_factors


def race() -> Race:
    return race_on("30 funds of different ages", *funds_and_factors(), weight=0.03, changed=0.05)
