"""The side that `wvcp.py` compares with: OR-Tools CP-SAT on a clique-based model.

Each job takes one slot; each clique of a greedy cover of the edges has at most one job in a slot, and
the slot lasts at least as long as that job; slots come longest first. A job's slot is at most its
degree and its rank by weight. The greedy schedule is a hint, and caps the cost and so the slots.
"""

import time

from ortools.sat.python import cp_model


def clique_cover(instance, order):
    """Maximal cliques, grown greedily, that hold every conflict."""
    rank = {job: place for place, job in enumerate(order)}
    near = [sum(1 << rank[other] for other in instance.neighbors[job]) for job in order]
    left, cliques = list(near), []
    for start in range(len(order)):
        while left[start]:
            members, free = [start], near[start]
            while free:
                pool = free & left[start] or free
                members.append((pool & -pool).bit_length() - 1)
                free &= near[members[-1]]
            bits = sum(1 << member for member in members)
            for member in members:
                left[member] &= ~bits
            cliques.append([order[member] for member in sorted(members)])
    return cliques


def solve(instance, seconds, cores=2):
    """The best cost and lower bound within the time, building the model included."""
    start, weights, neighbors = time.monotonic(), instance.weights, instance.neighbors
    order = sorted(range(len(weights)), key=lambda job: (-weights[job], -len(neighbors[job])))
    greedy = {}
    for job in order:
        taken = {greedy.get(other) for other in neighbors[job]}
        greedy[job] = next(slot for slot in range(len(order)) if slot not in taken)
    cost = instance.cost(instance.schedule(greedy[job] for job in range(len(order))))
    cliques = clique_cover(instance, order)
    floors = [0] * max(map(len, cliques), default=0)
    for clique in cliques:
        for slot, job in enumerate(clique):
            floors[slot] = max(floors[slot], weights[job])
    count = min(max(map(len, neighbors)) + 1, len(floors) + (cost - sum(floors)) // min(weights))

    model = cp_model.CpModel()
    lengths = [model.new_int_var(floor, max(weights), "") for floor in (floors + [0] * count)[:count]]
    sits = {}
    for place, job in enumerate(order):
        sits[job] = [model.new_bool_var("") for _ in range(min(count, place + 1, len(neighbors[job]) + 1))]
        model.add_exactly_one(sits[job])
        for slot, there in enumerate(sits[job]):
            model.add_hint(there, slot == greedy[job])
    for clique in cliques + [[job] for job in order if not neighbors[job]]:
        for slot, length in enumerate(lengths):
            inside = [job for job in clique if slot < len(sits[job])]
            row = [sits[job][slot] for job in inside]
            model.add_at_most_one(row)
            model.add(cp_model.LinearExpr.weighted_sum(row, [weights[job] for job in inside]) <= length)
    for slot in range(1, count):
        model.add(lengths[slot - 1] >= lengths[slot])
    model.add(sum(lengths) <= cost)
    model.minimize(sum(lengths))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = cores
    solver.parameters.max_time_in_seconds = max(0.0, seconds - (time.monotonic() - start))
    if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        found = [next(s for s, x in enumerate(sits[job]) if solver.value(x)) for job in range(len(order))]
        cost = instance.cost(instance.schedule(found))
    return cost, max(sum(floors), round(solver.best_objective_bound))
