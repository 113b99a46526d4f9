"""A copy of a workbook that calculates with nothing installed.

1. ``sites`` finds the formulas that call our functions, and ``survey`` learns what their arguments hold in
   each combination of the ``varying`` cells.
2. ``rewriting`` replaces each call. One with an ordinary formula stays ``live``. Any other reads its
   ``stored`` answers, for as long as the ``watches`` find its arguments unchanged. ``masking`` keeps other
   formulas from hiding a missing one.
3. ``installing``, ``drop_downs`` and ``about`` put that into the file, and ``plain_file`` takes macros out.
4. ``values`` calculates the copy, and compares it with the original.
5. ``closing`` takes the look of an input from each cell that the answers cannot follow.
6. ``waking`` makes sure that Calc passes each edit on.
"""

from cannibal_hosts.share.copying import SharedCopy, share

__all__ = ["SharedCopy", "share"]
