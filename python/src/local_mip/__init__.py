"""local-mip: a local-search solver for mixed integer programming. The search runs in a Node child process."""
from typing import TYPE_CHECKING

from ._algebraic_model import Model
from ._answers import Conflict, Repair
from ._contexts import LiftScoringCtx, NeighborCtx, NeighborScoringCtx, RestartCtx, StartCtx, WeightCtx
from ._errors import CallbackError, LocalMipError, LocalMipWarning, ModelError, NodeError, OptionError, ParseError
from ._expression import Constraint, Expression
from ._generated import VERSION as __version__  # noqa: F401
from ._handles import Circuit, Routes, Row, Rule, Variable
from ._helpers import Interval
from ._local_mip import LocalMIP
from ._model import ModelBuilder, PreparedModel, Sense, VarType
from ._result import Incumbent, Result, Solution
from ._shared import SharedCtx
from ._sum import dot
from ._sum import sum as sum  # noqa: F401  # Not in __all__, where `import *` would hide the built-in.

__all__ = [
    "CallbackError",
    "Circuit",
    "Conflict",
    "Constraint",
    "Expression",
    "Incumbent",
    "Interval",
    "LiftScoringCtx",
    "LocalMIP",
    "LocalMipError",
    "LocalMipWarning",
    "Model",
    "ModelBuilder",
    "ModelError",
    "NeighborCtx",
    "NeighborScoringCtx",
    "NodeError",
    "OptionError",
    "ParseError",
    "PreparedModel",
    "Repair",
    "RestartCtx",
    "Result",
    "Routes",
    "Row",
    "Rule",
    "Sense",
    "SharedCtx",
    "Solution",
    "StartCtx",
    "VarType",
    "Variable",
    "WeightCtx",
    "dot",
]

# LocalMipSolver is loaded on first use, so that everything else works without PuLP.
if TYPE_CHECKING:
    from ._pulp_solver import LocalMipSolver as LocalMipSolver  # noqa: F401
else:

    def __getattr__(name):
        if name != "LocalMipSolver":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _pulp_solver

        return _pulp_solver.LocalMipSolver
