"""The mathematics: arrays in, frozen dataclasses out. Nothing here knows a cell, a file or a host."""

import sys

from analytics._moves import OldModules

sys.meta_path.append(OldModules())
