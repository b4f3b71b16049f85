"""The steps from a sheet of holdings to tidy lines, which ``workbooks.readers.holdings`` runs in order.

``header`` or ``untitled`` finds the table and ``columns`` says what each column holds. ``lines`` sets the
remarks aside and reads the figures, ``sections`` applies the subheadings and ``totals`` checks the sums.
``trades``, ``flows``, ``weights`` and ``dating`` then fill in the tidy cells of each line.
"""

__all__: list[str] = []
