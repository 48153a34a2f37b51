"""A solver class for PuLP: `problem.solve(LocalMipSolver(timeLimit=10))`."""
from __future__ import annotations

import difflib
import math
import warnings
from typing import Any, Sequence

import pulp

from ._errors import LocalMipError, LocalMipWarning, NodeError
from ._generated import PARAMETER_NAMES
from ._local_mip import LocalMIP
from ._model import ModelBuilder, Sense, VarType
from ._node import find_node
from ._pulp_versions import constraints_of, key_of, ordered_sets_of, variables_of
from ._result import Result

# As with CBC, a solution that is not proved best is "Optimal", and only `sol_status` tells the two apart.
_STATUSES: dict[str, tuple[int, int]] = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "feasible": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "unknown": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}
_SETTABLE = [name for name in PARAMETER_NAMES if name != "model_file"]
_TOLERANCE = 1e-6


class LocalMipSolver(pulp.LpSolver):  # type: ignore[misc]  # PuLP has no annotations.
    name = "LocalMipSolver"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        threads: int | None = None,
        warmStart: bool = False,
        **parameters: object,
    ) -> None:
        """`parameters` are local-mip's own, such as `engine="local"` or `random_seed=3`."""
        for name in parameters:
            if name not in _SETTABLE:
                hint = "".join(f"; did you mean {near}?" for near in difflib.get_close_matches(name, _SETTABLE, 1))
                raise pulp.PulpSolverError(f"LocalMipSolver has no parameter {name}{hint}")
        super().__init__(mip=mip, msg=msg)
        # Set here, because early versions of PuLP 2 drop them or keep them elsewhere.
        self.timeLimit = timeLimit
        options: dict[str, object] = {"gapRel": gapRel, "threads": threads, "warmStart": warmStart, **parameters}
        self.optionsDict: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
        #: Of the last solve, for what PuLP has no place for: the bound, further solutions, a conflict.
        self.result: Result | None = None

    def available(self) -> bool:
        try:
            find_node()
        except NodeError:
            return False
        return True

    def copy(self) -> LocalMipSolver:
        return type(self)(mip=self.mip, msg=self.msg, timeLimit=self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        self.result = None
        variables = variables_of(lp)
        status, values, duals, reduced_costs = "infeasible", None, None, None
        # local-mip takes an empty domain in a built model for a mistake; to PuLP it is an infeasible problem.
        if not any(map(self._has_empty_domain, variables)):
            try:
                result = self.result = self._solver_for(lp, variables).run()
            except LocalMipError as error:
                raise pulp.PulpSolverError(str(error)) from error
            status = result.status
            values = result.values if result.is_feasible else None
            duals, reduced_costs = result.duals, result.reduced_costs
        for index, variable in enumerate(variables):
            variable.varValue = None if values is None else values[index]
            variable.dj = None if reduced_costs is None else reduced_costs[index]
        for index, (_, constraint) in enumerate(constraints_of(lp)):
            constraint.pi = None if duals is None else duals[index]
            constraint.slack = None if values is None else 0.0 - constraint.value()
        lp.assignStatus(*_STATUSES[status])
        return _STATUSES[status][0]

    def _solver_for(self, lp: Any, variables: Sequence[Any]) -> LocalMIP:
        solver = LocalMIP(self._translate(lp, variables))
        parameters = {"log_obj": bool(self.msg), "time_limit": self.timeLimit, **self.optionsDict}
        if parameters.pop("warmStart", False):
            solver.set_warm_start(self._warm_start(variables))
        if "gapRel" in parameters:
            parameters["mip_gap"] = parameters.pop("gapRel")
        for name, value in parameters.items():
            if value is not None:
                getattr(solver, f"set_{name}")(value)
        return solver

    def _translate(self, lp: Any, variables: Sequence[Any]) -> ModelBuilder:
        builder = ModelBuilder()
        index_of: dict[int, int] = {}
        names: set[str] = set()
        for index, variable in enumerate(variables):
            name = _distinct(variable.name or "unnamed", names)
            kind = VarType.general_integer if self._is_integer(variable) else VarType.real
            index_of[key_of(variable)] = builder.add_var(name, *_bounds(variable), type=kind)
        builder.set_sense(Sense.maximize if lp.sense == pulp.LpMaximize else Sense.minimize)
        if lp.objective is not None:
            builder.set_obj_offset(lp.objective.constant)
            for variable, cost in lp.objective.items():
                builder.set_cost(index_of[key_of(variable)], cost)
        row_names: set[str] = set()
        for name, constraint in constraints_of(lp):
            lower = -math.inf if constraint.sense == pulp.LpConstraintLE else -constraint.constant
            upper = math.inf if constraint.sense == pulp.LpConstraintGE else -constraint.constant
            terms = list(constraint.items())
            columns = [index_of[key_of(variable)] for variable, _ in terms]
            builder.add_con(lower, upper, columns, [factor for _, factor in terms], _distinct(name, row_names))
        # As with CBC, `mip=False` drops the sets along with integrality.
        for number, name, members in ordered_sets_of(lp) if self.mip else ():
            columns = [index_of[key_of(variable)] for variable, _ in members]
            builder._add_set(number, _distinct(name, row_names), columns, [weight for _, weight in members])
        return builder

    def _warm_start(self, variables: Sequence[Any]) -> list[float | None]:
        """Values left by an earlier solve may no longer fit, which is no reason to refuse the others."""
        start = [self._start_value(variable) for variable in variables]
        unfit = [v.name for v, value in zip(variables, start) if value is None and v.varValue is not None]
        if unfit:
            message = f"the warm start leaves out {len(unfit)} value(s) outside their domain, first that of {unfit[0]}"
            warnings.warn(message, LocalMipWarning)
        return start

    def _start_value(self, variable: Any) -> float | None:
        if variable.varValue is None or not math.isfinite(variable.varValue):
            return None
        value = float(variable.varValue)
        lower, upper = _bounds(variable)
        nearest = min(max(value, lower), upper)
        if self._is_integer(variable):
            nearest = round(nearest)
        return nearest if lower <= nearest <= upper and abs(nearest - value) <= _TOLERANCE else None

    def _is_integer(self, variable: Any) -> bool:
        return bool(self.mip) and variable.cat == pulp.LpInteger

    def _has_empty_domain(self, variable: Any) -> bool:
        lower, upper = _bounds(variable)
        if self._is_integer(variable) and math.isfinite(lower):
            return math.ceil(lower - _TOLERANCE) > upper + _TOLERANCE
        return lower > upper


def _distinct(name: str, taken: set[str]) -> str:
    """PuLP lets names repeat."""
    while name in taken:
        name += f"#{len(taken)}"
    taken.add(name)
    return name


def _bounds(variable: Any) -> tuple[float, float]:
    return (
        -math.inf if variable.lowBound is None else variable.lowBound,
        math.inf if variable.upBound is None else variable.upBound,
    )
