"""Imports the exchange once, then forks a `bellcross` for each line of arguments that it reads.

Each child prints its process id first. When it has died, this prints `gone`.
"""

import json
import os
import resource
import sys

import uvloop  # noqa: F401

import bellcross.exchange.config.file
import bellcross.exchange.server.exchange  # noqa: F401
from bellcross.exchange.cli import main

for line in sys.stdin:
    arguments, file_limit = json.loads(line)
    if not os.fork():
        print(os.getpid(), flush=True)
        if file_limit:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_limit, file_limit))
        sys.argv[1:] = arguments
        main()
    os.wait()
    print("gone", flush=True)
