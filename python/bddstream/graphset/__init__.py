"""Sets of graphs and sets of sets, with the names and meanings of Graphillion.

>>> GraphSet.set_universe([(1, 2), (1, 3), (2, 4), (3, 4)], memory="64M")
>>> GraphSet.paths(1, 4).including(2)
GraphSet([[(1, 2), (2, 4)]])

What outgrows the memory moves to disk.
"""

from ._graphs import GraphSet
from ._picture import Picture
from ._setset import setset

__all__ = ["GraphSet", "Picture", "setset"]
