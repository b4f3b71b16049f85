"""What the Windows installer runs in the Python that it has just unpacked: ``-m xl_addin.excel.setup``.

Exit code 0 is success, and ``NEEDS_ATTENTION`` is success with a finding for the user. With any other,
the add-in is as it was, and the installer takes the new files away.
"""

import sys

from analytics.errors import RiskError
from xl_addin.diagnosis import check_start, check_surroundings
from xl_addin.excel.build import current_settings
from xl_addin.excel.install import addin_path, compile_libraries, install, refuse_if_held

NEEDS_ATTENTION = 3


def main() -> int:
    """Try the new Python as Excel will, and only then point the add-in at it."""
    settings = current_settings()
    try:
        refuse_if_held(addin_path())
        for finding in check_start(settings):
            if finding.cure:
                print(f"{finding.found}. {finding.cure}")
                return 1
        install(addin_path())
    except RiskError as error:
        print(error)
        return 1
    # From here on the new files are in use, and nothing may have them removed.
    try:
        compile_libraries()
        findings = [each for each in check_surroundings(addin_path(), settings) if each.cure]
    except Exception as error:  # noqa: BLE001
        print(f"The checks after it failed ({error}). Run: fofrisk doctor")
        return NEEDS_ATTENTION
    print(*(f"{each.found}. {each.cure}" for each in findings), sep="\n")
    return NEEDS_ATTENTION if findings else 0


if __name__ == "__main__":
    sys.exit(main())
