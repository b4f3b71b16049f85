"""The sheet-building layer: place formulas as text, and save each with the value that it gives.

``contents`` holds what is placed, and ``outline`` how a page reads. ``parser``, ``native`` and
``calculation`` work out the values, calling the registered worksheet functions on the very cells that a
formula names. ``writer`` makes the xlsx file.
"""
