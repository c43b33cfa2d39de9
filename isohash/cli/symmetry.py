"""`isohash symmetry`"""

from argparse import Namespace
from decimal import Decimal

from isohash.cli.inputs import Inputs
from isohash.cli.output import json_line
from isohash.graph.printable import plain
from isohash.identity.automorphisms import Group, automorphisms


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    for position, group in enumerate(inputs.answers(automorphisms)):
        order = str(Decimal(group.order))  # `str` refuses an int of over 4,300 digits
        if options.json:
            print(json_line(order=order, orbits=group.orbits, **inputs.json_fields(position)))
        else:
            _show(group, order, inputs.name(position), options.files)
    inputs.check_labels()
    return 0


def _show(group: Group, order: str, name: str, files: list[str]) -> None:
    if files != [name]:
        print(f"{plain(name)}:")
    print(f"order {order}\n{len(group.orbits)} orbit{'s' * (len(group.orbits) != 1)}")
    for orbit in group.orbits:
        print(*(repr(name) if " " in name else name for name in map(plain, orbit)))
