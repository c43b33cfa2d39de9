"""Damaged files for each parser: `python tests/formats/fuzz.py SECONDS [FORMAT ...]`.

The seconds are CPU time for each format. A file may take five of them, and 2 GiB.
"""

import io
import random
import resource
import signal
import sys
import time
import warnings
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from formats.layouts import LAYOUTS
from formats.test_dot import program
from formats.test_formats import SAMPLES, damaged
from formats.test_layouts import NAMINGS, written
from rdkit import Chem

import isohash

CASES = Path(__file__).parents[1] / "data" / "cases"
WORDS = [
    "-1",
    "0",
    "1e999",
    "9" * 12,
    "9" * 5000,
    "nan",
    "NA",
    "²",
    "\u00a0",
    "\\",
    "#",
    " # 1",
    "<",
    "*",
]
WORDS += ["null", "true", "[]", "{}", '""', "\n\n", "\t", "&#0;", "\\ud800", "->", "|", "key", "id"]
OPTIONS = [
    {"directed": True},
    {"directed": False},
    {"header": True},
    {"header": False},
    {"errors": "skip"},
]
OPTIONS += [{"comments": False}, {"comments": True}, {"separator": " "}, {"columns": (2, 3)}]


def samples(format):
    """Texts that the format reads."""
    texts = [*SAMPLES.values(), *(path.read_text("utf-8") for path in sorted(CASES.iterdir()))]
    texts += [written(x, naming, seed)[1] for x in LAYOUTS for naming in NAMINGS for seed in (0, 1)]
    texts += [program(random.Random(seed)) for seed in range(30)]
    good = [text for text in texts if text and graphs_in(text.encode(), format, {})]
    if format in ("graphml", "gexf"):
        return [text for text in good if f"<{format}" in text]
    return good + [SAMPLES[format]] * (len(good) // 4 + 1)


def graphs_in(data, format, options):
    try:
        return len(list(isohash.read_graphs(io.BytesIO(data), format, **options)))
    except ValueError as error:
        assert str(error).startswith("the stream"), error
        return 0


def mutated(text, rng):
    for _ in range(rng.randint(0, 2)):
        start = rng.randrange(len(text) + 1)
        end = start + rng.choice([0, 1, 2, 4, 12])
        repeated = text[start:end] * rng.choice([2, 3, 200] if rng.random() < 0.995 else [20_000])
        text = text[:start] + rng.choice([rng.choice(WORDS), repeated]) + text[end:]
    return damaged(text, rng) if rng.random() < 0.6 else text.encode()


def spare_rdkit():
    """Its own parser takes minutes on a huge SMILES, which would leave ours no time."""
    parse = Chem.MolFromSmiles
    Chem.MolFromSmiles = lambda text, **options: (
        parse(text, **options) if len(text) < 2000 else None
    )


def give_up(*_):
    raise AssertionError("it took too long")  # which no reader takes for bad input


def fuzz(format, seconds):
    texts, rng, count, faults = samples(format), random.Random(), 0, {}
    end = time.process_time() + seconds
    while time.process_time() < end:
        data, count = mutated(rng.choice(texts), rng), count + 1
        named = format if rng.random() < 0.7 else None
        options = rng.choice(OPTIONS) if rng.random() < 0.3 else {}
        signal.setitimer(signal.ITIMER_PROF, 5)
        try:
            graphs_in(data, named, options)
        except Exception as error:
            trace = error.__traceback__
            while trace.tb_next and trace.tb_next.tb_frame.f_code is not give_up.__code__:
                trace = trace.tb_next
            place = f"{trace.tb_frame.f_code.co_filename}:{trace.tb_lineno}"
            if faults.setdefault(place, data) is data:
                print(place, repr(error)[:99], named, options, len(data), data[:300], flush=True)
        signal.setitimer(signal.ITIMER_PROF, 0)
    print(f"{format}: {count:,} files, {len(faults)} faults", flush=True)
    return not faults


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    spare_rdkit()
    signal.signal(signal.SIGPROF, give_up)
    sys.exit(not all([fuzz(name, float(sys.argv[1])) for name in sys.argv[2:] or SAMPLES]))  # noqa: C419
