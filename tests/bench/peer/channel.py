"""The peer's end of the pipe that `child.mjs` opens."""

import json
import resource
import sys

_pipe = open(3, "w", encoding="utf8")


def report(**figures):
    print(json.dumps(figures), file=_pipe, flush=True)


def peak_megabytes():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20
