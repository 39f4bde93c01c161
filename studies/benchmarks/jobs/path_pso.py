import compliant as cm
from jobs._paths import race


def swarm(path, brief=False):
    """150 particles for 2,000 iterations."""
    budget = 150 * (2 if brief else 2000)
    best = cm.optimize(path.as_problem(), "pso", population=150, budget=budget, seed=1, progress=False)
    return best.metrics["rms_error"]


JOB = race("PSO", swarm, target=20)
