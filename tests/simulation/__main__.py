"""`python -m tests.simulation STEPS [FIRST_SEED]` runs the simulation for longer."""

import sys

from tests.simulation.simulate import simulate

LENGTH = 200
steps, first = int(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0
failures = 0
for seed in range(first, first + steps // LENGTH):
    try:
        simulate(seed, LENGTH)
    except AssertionError as failure:
        failures += 1
        print(failure, end="\n\n", flush=True)
        if failures == 6:
            break
print(f"{(seed + 1 - first) * LENGTH:,} steps, {failures} failing days")
sys.exit(bool(failures))
