"""Makes results from the messages of src/bridge/result.ts."""
from __future__ import annotations

import math
from array import array
from typing import Mapping, NamedTuple

from ._answers import Change, Conflict, ConflictBound, ConflictRow, ConflictRule, Level, ObjectiveValue, Repair, SoftRow
from ._node import Header
from ._point import Stated
from ._result import Improvement, Incumbent, Result, Solution, ViolatedRow
from ._store import Extent


class ResultReader(NamedTuple):
    #: The variables by name.
    indices: Mapping[str, int]
    #: None unless a `Model` is solved.
    lineage: Mapping[str, Extent] | None

    def incumbent(self, data: Header, values: array[float]) -> Incumbent:
        return Incumbent(values.tolist(), self.indices, *_improvement(data), self._stated(data))

    def result(self, data: Header, arrays: list[array[float]]) -> Result:
        statistics = data["statistics"]
        vectors = {name: vector.tolist() for name, vector in zip(data["vectors"], arrays)}
        points = [vectors["values"][:], *(values.tolist() for values in arrays[len(vectors):])]
        return Result(
            vectors["values"],
            self.indices,
            status=data["status"],
            stop_reason=data["stopReason"],
            objective=_number(data.get("objective")),
            bound=_number(data.get("bound")),
            gap=_number(data.get("gap")),
            seconds=float(statistics["seconds"]),
            steps=statistics["steps"],
            engine=statistics["engine"],
            trace=[_improvement(entry) for entry in data["trace"]],
            violated_rows=[ViolatedRow(row["name"], row["activity"], row["amount"]) for row in data["violatedRows"]],
            duals=vectors.get("duals"),
            reduced_costs=vectors.get("reducedCosts"),
            ray=vectors.get("ray"),
            structure=statistics.get("structure"),
            _row_indices={name: index for index, name in enumerate(data["rowNames"]) if name is not None},
            objectives=_objectives(data),
            levels=[_level(level) for level in data["levels"]],
            soft_rows=_soft_rows(data),
            solutions=[self._solution(each, values) for each, values in zip(data["solutions"], points)],
            solutions_status=data["solutionsStatus"],
            conflict=_conflict(data["conflict"]) if data.get("conflict") else None,
            repair=_repair(data["repair"]) if data.get("repair") else None,
            _stated=self._stated(data),
        )

    def _solution(self, data: Header, values: list[float]) -> Solution:
        goals = (_objectives(data), _soft_rows(data))
        return Solution(values, self.indices, float(data["objective"]), data["isProved"], *goals, self._stated(data))

    def _stated(self, data: Header) -> Stated | None:
        return None if self.lineage is None else Stated(self.lineage, data["stated"])


def _number(value: float | None) -> float | None:
    """JSON does not tell 3 from 3.0."""
    return None if value is None else float(value)


def _floats(data: Header, *keys: str) -> list[float]:
    return [float(data[key]) for key in keys]


def _improvement(data: Header) -> Improvement:
    return Improvement(float(data["seconds"]), float(data["objective"]), _number(data.get("bound")), data["technique"])


def _objectives(data: Header) -> list[ObjectiveValue]:
    return [
        ObjectiveValue(goal["name"], float(goal["priority"]), goal["weight"] + 0.0, goal["sense"], float(goal["value"]))
        for goal in data["objectives"]
    ]


def _level(data: Header) -> Level:
    return Level(float(data["priority"]), float(data["objective"]), _number(data.get("bound")), data["isOptimal"])


def _soft_rows(data: Header) -> list[SoftRow]:
    rows = data["softRows"]
    return [SoftRow(row["name"], *_floats(row, "activity", "amount", "penalty", "priority")) for row in rows]


def _conflict(data: Header) -> Conflict:
    rows = []
    for row in data["rows"]:
        lower = -math.inf if row["lower"] is None else float(row["lower"])
        upper = math.inf if row["upper"] is None else float(row["upper"])
        rows.append(ConflictRow(row["name"], row["side"], lower, upper))
    bounds = [ConflictBound(bound["name"], bound["side"], float(bound["value"])) for bound in data["bounds"]]
    rules = [ConflictRule(rule["kind"], rule["name"]) for rule in data["rules"]]
    return Conflict(rows, bounds, rules, data["isIrreducible"])


def _repair(data: Header) -> Repair:
    changes = [Change(each["name"], each["side"], *_floats(each, "from", "to")) for each in data["changes"]]
    return Repair(changes, float(data["total"]), data["isLeast"])
