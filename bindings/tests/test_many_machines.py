"""Pickles, and Dask."""

import os
import pickle
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hypso
import numpy as np
import pytest
import zarr
from distributed import Client, LocalCluster

Command = Callable[[str], object]


@pytest.mark.filterwarnings("ignore::hypso.ConfigWarning")
def test_a_pickle_holds_every_file(command: Command) -> None:
    for folder in ("made/parts", "made/tiles", "made/far"):
        Path(folder).mkdir(parents=True)
    command("export minimal -o made/far/a.png --resolution 9")
    command("export minimal -o made/b.r16 --resolution 9")
    command("export minimal -o made/tiles/c.tif --resolution 9 --tiles 2x1")

    Path("made/far/real.ron").write_text(
        '(layers: [Add(height: 9, of: Image(path: "a.png", size: 900))])'
    )
    Path("made/link.ron").symlink_to("far/real.ron")
    Path("made/parts/part.ron").write_text(
        '(layers: [Add(height: 1, of: Elevation(path: "../b.r16")), Include("../link.ron")])'
    )
    far = Path("made/far/a.png").absolute().as_posix()
    Path("made/a.ron").write_text(f"""(params: {{"p": 1}}, layers: [
        Include("parts/part.ron"),
        Add(height: 1, of: Elevation(path: "tiles")),
        Add(height: 70, of: Image(path: "{far}", size: 500)),
        Add(height: Param("p"), of: Noise()),
    ])""")

    terrain = hypso.Terrain("made/a.ron", seed=5, params={"p": 20})
    pickled = pickle.dumps(terrain)
    shutil.rmtree("made")
    copy = pickle.loads(pickle.dumps(pickle.loads(pickled)))

    assert (copy.seed, copy.params) == (5, {"p": 20})
    assert np.array_equal(copy.heights(resolution=33), terrain.heights(resolution=33))


def test_a_file_that_has_changed_is_not_pickled_as_if_it_had_not() -> None:
    terrain = hypso.Terrain("a.ron", text='(layers: [Include("world.ron")])')
    Path("world.ron").write_text("(layers: [])")

    with pytest.raises(pickle.PicklingError, match=r"world\.ron has changed"):
        pickle.dumps(terrain)


def test_an_error_crosses_between_processes() -> None:
    error = pickle.loads(pickle.dumps(hypso.ConfigError("wrong", "a.ron", 2, 3)))
    assert (str(error), error.file, error.line) == ("wrong", "a.ron", 2)


@pytest.mark.parametrize(
    "index",
    [np.s_[:], np.s_[3:40:7, 5], np.s_[::-3, 20:4:-1, 1], np.s_[9, 9], np.s_[4:4], np.s_[[1, 30]]],
)
def test_a_lazy_array_slices_as_the_real_one(index: Any) -> None:
    terrain = hypso.Terrain("world.ron")
    lazy = terrain.to_dask(resolution=(50, 41), quantity="normals", chunks=16)

    assert np.array_equal(lazy[index].compute(), terrain.normals(resolution=(50, 41))[index])


def test_a_vast_array_costs_only_what_is_read() -> None:
    terrain = hypso.Terrain("world.ron")
    lazy = terrain.to_dask(center=(0, 0), size=2e6, resolution=2_000_001)

    assert lazy[1_000_003, 1_000_007].compute() == terrain.heights_at(7, 3)


def die_once(block: Any, marker: Path, block_id: tuple[int, int] | None = None) -> Any:
    if block_id == (1, 1) and not marker.exists():
        marker.touch()
        os._exit(1)
    return block


def test_two_processes_make_the_exports_bits_though_one_dies(command: Command) -> None:
    command("export alpine -o a.r32 --size 4000 --resolution 200")
    lazy = hypso.Terrain("alpine").to_dask(size=4000, resolution=200, chunks=64)
    marker = Path("died").absolute()

    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster):
        lazy.map_blocks(die_once, marker, meta=lazy._meta).to_zarr(str(Path("a.zarr").absolute()))

    assert marker.exists()
    assert np.asarray(zarr.open_array("a.zarr")).tobytes() == Path("a.r32").read_bytes()
