"""Run the speed races, all or by name; or ``accuracy`` and its studies; or ``scaling``; or ``release``."""

import argparse
import importlib
import pkgutil
import sys
from types import ModuleType

from benchmarks import accuracy, races
from benchmarks.harness import run_race


def _modules(package: ModuleType, names: list[str]) -> list[ModuleType]:
    known = [module.name for module in pkgutil.iter_modules(package.__path__)]
    if unknown := set(names) - set(known):
        sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. Choose from: {', '.join(known)}.")
    return [importlib.import_module(f"{package.__name__}.{name}") for name in names or known]


def _speed(names: list[str]) -> bool:
    print("| Job | Peer | Ours | Peer's | Peer / ours | Target | Answers |\n|---|---|---|---|---|---|---|")
    agreed = True
    for module in _modules(races, names):
        outcome = run_race(module.race())
        race = outcome.race
        agreed &= outcome.agrees
        verdict = "met" if outcome.ratio >= race.target else "MISSED"
        print(
            f"| {race.job} | {race.peer_name} | {outcome.ours:.3f} s | {outcome.peer:.3f} s "
            f"| {outcome.ratio:.3g} | {race.target:.2g}: {verdict} "
            f"| {'' if outcome.agrees else 'DISAGREE: '}{outcome.agreement} |",
            flush=True,
        )
    return agreed


def main() -> None:
    """Exit with 1 if an answer disagrees with its peer's."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "names", nargs="*", help="races to run; or accuracy [STUDY ...]; or scaling; or release"
    )
    names = parser.parse_args().names
    if names[:1] == ["accuracy"]:
        for module in _modules(accuracy, names[1:]):
            module.main()
    elif names[:1] in (["scaling"], ["release"]):
        importlib.import_module(f"benchmarks.{names[0]}").main(names[1:])
    elif not _speed(names):
        sys.exit(1)


if __name__ == "__main__":
    main()
