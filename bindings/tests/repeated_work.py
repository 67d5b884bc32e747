"""Prints the share of a Dask cluster's work on `Rivers` that one process would not have done.

Both make the same square of chunks from a cold start, and work is processor time.
"""

import time

import hypso
from distributed import Client, LocalCluster

# Noise that is half sea, as in the other figures for Rivers.
CONFIG = "(layers: [Add(height: 1800, of: Noise(wavelength: 7000, octaves: 10)), Rivers()])"
SPACING = 32
CHUNKS = 3


def open_world() -> hypso.Terrain:
    return hypso.Terrain("world", text=CONFIG, threads=1)


def workers_time(client: Client) -> float:
    return float(sum(client.run(time.process_time).values()))


def main() -> None:
    chunk = open_world().to_dask(size=SPACING * 100_000, resolution=100_001).chunksize[0]
    resolution = CHUNKS * int(chunk)
    size = SPACING * (resolution - 1)

    start = time.process_time()
    open_world().heights(size=size, resolution=resolution)
    alone = time.process_time() - start

    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster) as client:
        # The workers import their modules here, and not while they are timed.
        hypso.Terrain("minimal").to_dask(resolution=64, chunks=8).max().compute()
        start = workers_time(client)
        open_world().to_dask(size=size, resolution=resolution).max().compute()
        shared = workers_time(client) - start

    print(f"{size / 1000:.0f} km: {alone:.1f} s alone and {shared:.1f} s on two workers")
    print(f"{1 - alone / shared:.0%} of the workers' time is repeated work or overhead")


if __name__ == "__main__":
    main()
