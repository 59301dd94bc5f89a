"""Binary decision diagrams that move to disk when they outgrow their memory.

>>> bdd = BDD(memory="32M")
>>> bdd.declare("x", "y", "z")
>>> bdd.add_expr("(x & y) | ~z").count()
5

The calls that the package `dd` has keep its names and meanings.
"""

from . import _native
from ._native import Error
from ._variables import Renaming, VariableSet
from .autoref import BDD, Function, copy_bdd, copy_vars, image, preimage, reorder
from .number import Number

__all__ = ["BDD", "Error", "Function", "Number", "Renaming", "VariableSet", "copy_bdd", "copy_vars",
           "image", "preimage", "reorder"]
__version__ = _native.version
