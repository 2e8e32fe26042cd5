"""One view of a product by CP-SAT: the least price, the available values of each choice, and the presence of each slot."""

import json
import sys
import time

from ortools.sat.python import cp_model

import cp_sat_products
from channel import report


def solve(model, any_solution=False):
    """The solver that holds a solution, or None where there is none."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    # For these many small questions, presolving costs more than it saves.
    solver.parameters.cp_model_presolve = False
    solver.parameters.stop_after_first_solution = any_solution
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.INFEASIBLE):
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)}")
    return None if status == cp_model.INFEASIBLE else solver


def possible_literals(model, literals, solver):
    """The indices of those that hold in some solution. Only one that no solution has shown yet is asked about."""
    possible = {literal.index for literal in literals if solver.boolean_value(literal)}
    for asked in literals:
        if asked.index in possible:
            continue
        question = model.clone()
        question.add_bool_and([asked])
        if solver := solve(question, any_solution=True):
            possible.update(literal.index for literal in literals if solver.boolean_value(literal))
        else:
            model.add_bool_and([~asked])
    return possible


def main():
    task = json.load(sys.stdin)
    with open(task["model"], encoding="utf8") as file:
        product = cp_sat_products.Product(file.read(), task["decisions"])
    total = getattr(cp_sat_products, task["family"])(product)
    model, choices, slots = product.model, product.choices, product.slots

    start = time.perf_counter()
    model.minimize(total)
    cheapest = solve(model)
    # The objective stays for the other questions, since it leads the search to solutions within the budget.
    literals = [literal for options in choices.values() for literal in options.values()]
    literals += [literal for exists in slots.values() for literal in (exists, ~exists)]
    possible = possible_literals(model, literals, cheapest)
    ms = 1000 * (time.perf_counter() - start)

    def available(options):
        return [option for option, literal in options.items() if literal.index in possible]

    def presence(exists):
        return "excluded" if exists.index not in possible else "optional" if (~exists).index in possible else "required"

    report(
        ms=ms,
        least=cheapest.value(total),
        available={path: available(options) for path, options in choices.items()},
        presence={path: presence(exists) for path, exists in slots.items()},
    )


main()
