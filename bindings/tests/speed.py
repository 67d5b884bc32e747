"""Prints the processor time of a 1025² grid through C and Python, over its time in Rust.

Each is the best of some rounds on one thread, once any river tiles are made.
"""

import ctypes
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import hypso
import numpy as np

SIDE = 1025
ROUNDS = 5
REPEATS = {"minimal": 60, "alpine": 6}


def in_rust(config: str, repeats: int) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.argv[1], config, str(repeats)], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def in_this_process(sample: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        sample()
    return time.process_time() - start


def through_c(config: str) -> Callable[[], object]:
    library = ctypes.CDLL("libhypso_c.so")
    terrain, grid = ctypes.c_void_p(), (ctypes.c_double * 7)()
    library.hypso_open(config.encode(), None, ctypes.byref(terrain))
    library.hypso_grid_around(*map(ctypes.c_double, (0, 0, 8192)), SIDE, SIDE, grid)

    def sample() -> None:
        out = np.empty(SIDE * SIDE, np.float32)
        pointer, capacity = ctypes.c_void_p(out.ctypes.data), ctypes.c_size_t(out.size)
        assert library.hypso_heights(terrain, grid, pointer, capacity) == 0

    return sample


for config, repeats in REPEATS.items():
    python = partial(hypso.Terrain(config, threads=1).heights, (0, 0), 8192, SIDE)
    runs = [partial(in_rust, config, 1), partial(in_rust, config, 1 + repeats)]
    runs += [partial(in_this_process, sample, repeats) for sample in (through_c(config), python)]
    start, rust, c, py = np.min([[run() for run in runs] for _ in range(ROUNDS)], axis=0)

    rust -= start
    print(
        f"{config}: Rust {1000 * rust / repeats:.1f} ms, C {c / rust:.2f}, Python {py / rust:.2f}"
    )
