"""local-mip: a local-search solver for mixed integer programming. The search runs in a Node child process."""
from typing import TYPE_CHECKING

from ._contexts import LiftScoringCtx, NeighborCtx, NeighborScoringCtx, RestartCtx, StartCtx, WeightCtx
from ._errors import CallbackError, LocalMipError, LocalMipWarning, ModelError, NodeError, OptionError, ParseError
from ._generated import VERSION as __version__  # noqa: F401
from ._local_mip import LocalMIP
from ._model import ModelBuilder, PreparedModel, Sense, VarType
from ._result import Incumbent, Result
from ._shared import SharedCtx

__all__ = [
    "CallbackError",
    "Incumbent",
    "LiftScoringCtx",
    "LocalMIP",
    "LocalMipError",
    "LocalMipWarning",
    "ModelBuilder",
    "ModelError",
    "NeighborCtx",
    "NeighborScoringCtx",
    "NodeError",
    "OptionError",
    "ParseError",
    "PreparedModel",
    "RestartCtx",
    "Result",
    "Sense",
    "SharedCtx",
    "StartCtx",
    "VarType",
    "WeightCtx",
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
