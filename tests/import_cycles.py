"""Fails if any module of bellcross is in an import cycle. `make lint` runs it.

Imports inside functions and under TYPE_CHECKING count.
"""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp


def cycles(imports):
    """Yields each cycle, and removes one of its imports in order to find the next."""
    while True:
        try:
            return TopologicalSorter(imports).prepare()
        except CycleError as error:
            yield (cycle := error.args[1][::-1])
            imports[cycle[0]].remove(cycle[1])


if __name__ == "__main__":
    graph = grimp.build_graph("bellcross", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    found = ["import cycle: " + " -> ".join(cycle) for cycle in cycles(imports)]
    print("\n".join(found) or f"No import cycle among {len(imports)} modules.")
    sys.exit(bool(found))
