"""`python -m tests.simulation STEPS [FIRST_SEED] [equities|options]` runs a longer simulation.

Without a market's name, each of the two gets that many steps.
"""

import sys

from tests.options import simulation as options
from tests.simulation import simulate as equities

LENGTH = 200
MARKETS = {"equities": equities.simulate, "options": options.simulate}

numbers = [word for word in sys.argv[1:] if word not in MARKETS]
if len(numbers) not in (1, 2) or not all(word.isdecimal() for word in numbers):
    sys.exit(__doc__)
steps, first, *_ = [*map(int, numbers), 0]
failed = False
for market in [word for word in sys.argv[1:] if word in MARKETS] or MARKETS:
    played = failures = 0
    while played < steps and failures < 6:
        try:
            MARKETS[market](first + played // LENGTH, min(LENGTH, steps - played))
        except AssertionError as failure:
            failures += 1
            print(failure, end="\n\n", flush=True)
        played = min(played + LENGTH, steps)
    print(f"{market}: {played:,} steps, {failures} failing days")
    failed = failed or bool(failures)
sys.exit(failed)
