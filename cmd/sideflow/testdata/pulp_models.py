"""Solves small models through PuLP with the solver named, and prints the answers as JSON."""

import json
import sys

import pulp


def freight(sense: int, need: float = 300, kind: str = pulp.LpContinuous) -> pulp.LpProblem:
    """A model with one optimum and one set of prices."""
    model = pulp.LpProblem("freight", sense)
    road = pulp.LpVariable("road", 0, 120.5, cat=kind)
    rail = pulp.LpVariable("rail", 0)
    air = pulp.LpVariable("air", 10)
    swap = pulp.LpVariable("swap")
    model += sense * (2 * road + 3 * rail + 9 * air + 0.5 * swap) + 7
    model += road + 0.9 * rail + air >= need, "need"
    model += rail + air <= 400, "depot"
    model += swap + road == 20, "balance"
    return model


def trucks(low: float, high: float) -> pulp.LpProblem:
    """The most profit when the road carries from low to high, in loads of 7 and 11."""
    model = freight(pulp.LpMaximize)
    small = pulp.LpVariable("small", 0, 2, cat=pulp.LpInteger)
    large = pulp.LpVariable("large", 0, cat=pulp.LpInteger)
    model += model.variablesDict()["road"] == 7 * small + 11 * large, "loads"
    model += 7 * small + 11 * large >= low, "least"
    model += 7 * small + 11 * large <= high, "most"
    return model


def unbounded() -> pulp.LpProblem:
    model = pulp.LpProblem("unbounded", pulp.LpMaximize)
    buy, sell = pulp.LpVariable("buy", 0), pulp.LpVariable("sell", 0)
    model += 2 * sell - buy
    model += sell <= buy, "stock"
    return model


def answer(model: pulp.LpProblem, **options: object) -> dict[str, object]:
    try:
        model.solve(pulp.COIN_CMD(path=sys.argv[1], msg=False, **options))
    except pulp.PulpSolverError:
        return {"status": "Error"}
    numbers = {}
    if model.status == pulp.LpStatusOptimal:
        numbers["objective"] = pulp.value(model.objective)
        for variable in model.variables():
            numbers |= {variable.name: variable.varValue, variable.name + ".dj": variable.dj}
        for name, row in model.constraints.items():
            numbers |= {name + ".pi": row.pi, name + ".slack": row.slack}
    return {"status": pulp.LpStatus[model.status], "numbers": numbers}


json.dump(
    {
        "minimize": answer(freight(pulp.LpMinimize)),
        "maximize": answer(freight(pulp.LpMaximize)),
        "options": answer(freight(pulp.LpMinimize), timeLimit=90, gapRel=0.01, gapAbs=1, threads=1, presolve=True, cuts=True, warmStart=True),
        "infeasible": answer(freight(pulp.LpMinimize, need=900)),
        "unbounded": answer(unbounded()),
        "relaxed": answer(freight(pulp.LpMinimize, kind=pulp.LpInteger), mip=False),
        "integer": answer(freight(pulp.LpMinimize, kind=pulp.LpInteger)),
        "trucks": answer(trucks(0, 116), gapRel=0, gapAbs=0.001),
        "no whole plan": answer(trucks(8, 10)),
    },
    sys.stdout,
)
