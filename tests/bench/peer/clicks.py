"""coomsuite as a configurator: ground once, then ask clingo for brave consequences under assumptions."""

import json
import re
import sys
from pathlib import Path
from time import perf_counter

from channel import peak_megabytes, report
from clingo import Control, Function, String, SymbolType
from coomsuite import convert_coom
from coomsuite.preprocess import preprocess
from coomsuite.utils import get_encoding

ENCODINGS = [Path(get_encoding(name)) for name in ("encoding-base-clingo.lp", "show-clingo.lp")]


def brave(control, assumptions):
    """The possible options, and the solver's milliseconds without the time it takes to fetch them."""
    symbols, fetching = [], 0

    def on_model(model):
        nonlocal symbols, fetching
        before = perf_counter()
        symbols = model.symbols(shown=True)
        fetching += perf_counter() - before

    before = perf_counter()
    control.solve(assumptions=assumptions, on_model=on_model)
    ms = (perf_counter() - before - fetching) * 1000
    pairs = (atom.arguments for atom in symbols if atom.name == "value")
    return [[path.string, value.string] for path, value in pairs if value.type == SymbolType.String], ms


def inlined(path):
    """clingo-wasm has no files to include."""
    return re.sub(r'#include "(.*)"\.', lambda match: inlined(path.parent / match[1]), path.read_text("utf8"))


task = json.load(sys.stdin)
program = Path(task["program"])

start = perf_counter()
program.write_text(convert_coom(task["model"])[0], "utf8")
facts = "\n".join(preprocess([str(program)], discrete=True))
control = Control(["0", "--enum-mode=brave", "--warn=none"])
control.add(facts)
for encoding in ENCODINGS:
    control.load(str(encoding))
control.ground()
grounding = (perf_counter() - start) * 1000
program.write_text("\n".join([facts, *map(inlined, ENCODINGS)]), "utf8")

values, solving = brave(control, [])
report(firstView=grounding + solving)

offers, times = [values], []
for decisions in task["steps"]:
    values, ms = brave(control, [(Function("value", [String(path), String(value)]), True) for path, value in decisions])
    offers.append(values)
    times.append(ms)
report(offers=offers, times=times, mb=peak_megabytes())
