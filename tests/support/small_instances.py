"""Random small instances of the classic problems, about as often YES as NO."""

from itertools import combinations


def random_instance(problem, rng, most=6):
    size = rng.randint(0, most)
    if "clauses" in problem.keys:
        lengths = [1, 1, 2, 2, 3, 3] + ([0, 1, 2, 5, 7, 9] if problem.name == "sat" else [])
        literals = [sign * x for x in range(1, size + 2) for sign in (1, -1)]
        clauses = [rng.choices(literals, k=rng.choice(lengths)) for _ in range(rng.randint(0, most + 1))]
        return problem(variables=size + 1, clauses=clauses)
    if "nodes" in problem.keys:
        density = rng.choice([0.3, 0.6, 1])
        edges = [pair for pair in combinations(range(size), 2) if rng.random() < density]
        bound = {"bound": rng.randint(0, 4)} if "bound" in problem.symbols.instance_symbols else {}
        return problem(nodes=range(size), edges=edges, **bound)
    if "sets" in problem.keys:
        sets = [[x for x in range(size) if rng.random() < 0.4] for _ in range(rng.randint(0, most))]
        return problem(elements=range(size), sets=sets)
    scale = rng.choice([1, 1, 1001])
    numbers = [scale * rng.randint(1, 6) + rng.randint(0, 1) for _ in range(size)]
    target = {"target": sum(n for n in numbers if rng.random() < 0.5) + rng.randint(0, 1)}
    return problem(numbers=numbers, **(target if "target" in problem.keys else {}))
