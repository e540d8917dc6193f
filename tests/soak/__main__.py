"""`python -m tests.soak OPERATIONS` runs the soak of docs/load.md, with 5000 or more."""

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import uvloop

from bellcross.exchange.server.collector import young_only
from tests.soak.findings import Finding
from tests.soak.soak import LEAST, soak

if len(sys.argv) != 2 or not sys.argv[1].isdecimal() or int(sys.argv[1]) < LEAST:
    sys.exit(__doc__)
with TemporaryDirectory(prefix="bellcross-soak-") as folder, young_only():
    try:
        uvloop.run(soak(int(sys.argv[1]), Path(folder), partial(print, flush=True)))
    except Finding as finding:
        sys.exit(f"FAILED: {finding}")
print("passed")
