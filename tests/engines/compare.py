"""Holds what an engine built against hypso's own figures.

    compare.py HYPSO CONFIG OBJECTS.csv TOLERANCE <lines

A line is `ground X Y Z` or `object X Y Z HEADING SCALE`, in the config's coordinates.
"""

import csv
import math
import subprocess
import sys
from pathlib import Path

# An engine's places are f32, kilometres from its origin.
PLACE_TOLERANCE = 0.005


def main() -> None:
    hypso, config, objects_file, tolerance = sys.argv[1:]
    built: dict[str, list[list[float]]] = {"ground": [], "object": []}
    for kind, *numbers in filter(None, map(str.split, sys.stdin)):
        if kind in built:
            built[kind].append([float(number) for number in numbers])

    for kind, things in built.items():
        places = [f"{x},{z}" for x, _, z, *_ in things]
        exact = subprocess.check_output([hypso, "sample", config, *places]).split()
        worst = max(abs(thing[1] - float(y)) for thing, y in zip(things, exact, strict=True))
        print(f"{len(things)} of {kind}: heights are off by at most {worst:.4f} m")
        assert worst <= float(tolerance)

    with Path(objects_file).open(encoding="utf-8", newline="") as file:
        listed = [[float(cell) for cell in row[1:]] for row in list(csv.reader(file))[1:]]
    assert len(listed) == len(built["object"])

    for row in listed:
        found = min(built["object"], key=lambda thing: math.dist(thing[:3], row[:3]))
        assert math.dist(found[:3], row[:3]) < PLACE_TOLERANCE, (row, found)
        assert abs(math.remainder(found[3] - row[3], 360)) < 0.01, (row, found)
        assert abs(found[4] - row[4]) < 0.001, (row, found)


if __name__ == "__main__":
    main()
