"""Solves the models of pulp_models.py through Pyomo with the solver named, and prints the answers as JSON."""

import json
import sys

import pyomo.environ as pyo


def freight(sense: int, need: float = 300, kind: pyo.Set = pyo.Reals) -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.road = pyo.Var(bounds=(0, 120.5), within=kind)
    m.rail = pyo.Var(bounds=(0, None))
    m.air = pyo.Var(bounds=(10, None))
    m.swap = pyo.Var()
    m.bill = pyo.Expression(expr=2 * m.road + 3 * m.rail + 9 * m.air + 0.5 * m.swap)
    m.cost = pyo.Objective(expr=int(sense) * m.bill + 7, sense=sense)
    m.need = pyo.Constraint(expr=m.road + 0.9 * m.rail + m.air >= need)
    m.depot = pyo.Constraint(expr=(-5, m.rail + m.air, 400))
    m.balance = pyo.Constraint(expr=m.swap + m.road - 20 == 0)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


def trucks(low: float, high: float) -> pyo.ConcreteModel:
    m = freight(pyo.maximize)
    m.small = pyo.Var(bounds=(0, 2), within=pyo.Integers)
    m.large = pyo.Var(within=pyo.NonNegativeIntegers)
    m.loads = pyo.Constraint(expr=m.road - 7 * m.small - 11 * m.large == 0)
    m.least = pyo.Constraint(expr=7 * m.small + 11 * m.large >= low)
    m.most = pyo.Constraint(expr=7 * m.small + 11 * m.large <= high)
    return m


def unbounded() -> pyo.ConcreteModel:
    m = freight(pyo.minimize)
    m.balance.deactivate()
    return m


def nonlinear() -> pyo.ConcreteModel:
    m = freight(pyo.minimize)
    m.mix = pyo.Constraint(expr=m.road * m.rail <= 5)
    return m


def answer(m: pyo.ConcreteModel, **options: object) -> dict[str, object]:
    result = pyo.SolverFactory(sys.argv[1]).solve(m, options=options, load_solutions=False, symbolic_solver_labels=True)
    status = str(result.solver.termination_condition).capitalize()
    numbers = {}
    if status == "Optimal":
        m.solutions.load_from(result)
        numbers = {v.name: v.value for v in m.component_data_objects(pyo.Var)}
        numbers |= {row.name + ".pi": price for row, price in m.dual.items()}
        numbers["objective"] = pyo.value(m.cost)
    return {"status": status.replace("Internalsolvererror", "Error"), "numbers": numbers, "message": str(result.solver.message)}


json.dump(
    {
        "minimize": answer(freight(pyo.minimize)),
        "maximize": answer(freight(pyo.maximize)),
        "options": answer(freight(pyo.minimize), time_limit=90, gap=0.01, threads=1, method="dual"),
        "infeasible": answer(freight(pyo.minimize, need=900)),
        "unbounded": answer(unbounded()),
        "relaxed": answer(freight(pyo.minimize, kind=pyo.Integers), relax=1),
        "integer": answer(freight(pyo.minimize, kind=pyo.Integers)),
        "trucks": answer(trucks(0, 116), mipgap=0),
        "no whole plan": answer(trucks(8, 10)),
        "nonlinear": answer(nonlinear()),
    },
    sys.stdout,
)
