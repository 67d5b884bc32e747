"""Sampling, exporting, noise and errors."""

import csv
import doctest
import multiprocessing
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hypso
import numpy as np
import pytest

Command = Callable[[str], object]

SAME_WORLD = "export world.ron --seed 9 --set peak=300 --center 1000000.1,-200 --size 1000"
CENTER = (1e6 + 0.1, -200)


def world(threads: int | None = None) -> hypso.Terrain:
    return hypso.Terrain("world.ron", seed=9, params={"peak": 300}, threads=threads)


@pytest.mark.parametrize("threads", [1, 3])
def test_heights_have_the_commands_bits(command: Command, threads: int) -> None:
    command(f"{SAME_WORLD} -o a.r32 --resolution 700x401")
    heights = world(threads).heights(CENTER, 1000, (700, 401))

    assert heights.dtype == np.float32
    assert heights.shape == (401, 700)
    assert heights.tobytes() == Path("a.r32").read_bytes()


def test_a_preset_with_rivers_has_them_too_and_so_has_its_draft(command: Command) -> None:
    terrain = hypso.Terrain("alpine", threads=3)
    command("export alpine -o a.r32 --size 3200 --resolution 65")
    assert terrain.heights(size=3200, resolution=65).tobytes() == Path("a.r32").read_bytes()

    command("export alpine -o a.r32 --size 3200 --resolution 65 --draft")
    draft = terrain.heights(size=3200, resolution=65, detail=1.05 * 50)
    assert draft.tobytes() == Path("a.r32").read_bytes()


def test_the_other_quantities_follow_from_the_heights() -> None:
    terrain, area = world(), (CENTER, 1000, 401)
    heights = terrain.heights(*area)

    rise_south, rise_east = np.gradient(heights.astype(float), 2.5)
    normals = np.stack([-rise_east, np.ones_like(heights), -rise_south], axis=-1)
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    assert np.allclose(terrain.normals(*area)[1:-1, 1:-1], normals[1:-1, 1:-1], atol=1e-5)

    wet, high = heights < 0, heights > 60
    assert wet.any() and high.any()
    assert np.array_equal(terrain.water_depths(*area)[wet], -heights[wet])
    assert (terrain.weights(*area)[high] == (0, 0, 1)).all()
    assert (terrain.colors(*area)[high] == 1).all()


def test_places_broadcast() -> None:
    heights = world().heights((0, 0), 100, 3)
    line = np.array([-50, 0, 50])

    assert np.array_equal(world().heights_at(line, line[:, None]), heights)
    assert world().heights_at(50, -50) == heights[0, 2]
    assert world().heights_at([], []).shape == (0,)


def test_objects_are_the_commands(command: Command) -> None:
    command(f"{SAME_WORLD} -o a.r32 --resolution 2 --vectors objects")
    with Path("a_objects.csv").open() as file:
        rows = sorted(csv.DictReader(file), key=lambda row: (float(row["x"]), float(row["z"])))
    objects = world().objects(CENTER, 1000)
    objects = objects[np.lexsort([objects["south"].round(3), objects["east"].round(3)])]

    names = [scatter.name for scatter in world().scatters]
    assert [names[index] for index in objects["scatter"]] == [row["name"] for row in rows]
    columns = {"east": "x", "height": "y", "south": "z", "heading": "heading", "scale": "scale"}
    for own, column in columns.items():
        assert np.allclose(objects[own], [float(row[column]) for row in rows], rtol=0, atol=1e-3)
    assert hypso.Terrain("minimal").objects(size=1e-3).shape == (0,)


def test_it_describes_itself() -> None:
    terrain = world()
    assert (terrain.seed, terrain.sea_level, terrain.params) == (9, 0, {"peak": 300})
    assert terrain.materials == ["ground", "steep", "névé"]
    assert terrain.scatters[0] == ("fir", "conifer", None)


def test_an_export_is_the_commands(command: Command) -> None:
    command(
        f"{SAME_WORLD} -o a --engine unity --resolution 33 --tiles 2x1 --maps normal --importer"
    )
    Path("own").mkdir()
    report = world().export(
        "own/a",
        center=CENTER,
        size=1000,
        engine="unity",
        resolution=33,
        tiles=(2, 1),
        maps=["normal"],
        importer=True,
    )

    assert {file.name for file in report.files} == {file.name for file in Path().glob("a[._]*")}
    assert all(file.read_bytes() == Path(file.name).read_bytes() for file in report.files)
    assert "a_import.cs" in report.instructions


def test_a_mistake_has_its_file_and_line() -> None:
    Path("part.ron").write_text("(\nlayers: [Ad()])")
    with pytest.raises(hypso.ConfigError, match="Add") as caught:
        hypso.Terrain("a.ron", text='(layers: [Include("part.ron")])')

    assert (caught.value.file, caught.value.line, caught.value.column) == ("part.ron", 2, 10)


def test_what_is_probably_not_meant_is_a_warning() -> None:
    with pytest.warns(hypso.ConfigWarning, match="unused"):
        hypso.Terrain("a.ron", text='(params: {"unused": 1}, layers: [Add(height: 1)])')


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: hypso.Terrain("none.ron"), hypso.ConfigError, "none.ron"),
        (lambda: hypso.Terrain("world.ron", params={"peek": 1}), hypso.ConfigError, "peak"),
        (lambda: world(threads=0), ValueError, "threads"),
        (lambda: world().heights(resolution=1), ValueError, "at least 2"),
        (lambda: world().heights(resolution=-3), ValueError, "positive"),
        (lambda: world().heights(size=float("nan")), ValueError, "NaN"),
        (lambda: world().heights(center=(1e300, 0)), ValueError, "within"),
        (lambda: world().heights(resolution=10**9), MemoryError, "allocate"),
        (lambda: world().heights(detail=-1), ValueError, "detail"),
        (lambda: world().heights_at(0, float("inf")), ValueError, "inf"),
        (lambda: world().objects(size=1e7), ValueError, "a part at a time"),
        (lambda: world().export("a.png", maps=["norml"]), ValueError, "normal"),
        (lambda: world().export("none/a.png"), FileNotFoundError, "none"),
        (lambda: hypso.Noise(5), ValueError, "1 to 4"),
        (lambda: hypso.Noise(wavelength=0), ValueError, "wavelength"),
        (lambda: hypso.Noise(period=(1,)), ValueError, "2 entries"),
        (lambda: hypso.Noise().at(1), ValueError, "2 axes"),
    ],
)
def test_refusals_name_their_cause(
    call: Callable[[], Any], error: type[Exception], words: str
) -> None:
    with pytest.raises(error, match=words):
        call()


def test_noise_has_the_same_bits_on_a_grid_and_at_points_and_repeats_as_told() -> None:
    noise = hypso.Noise(3, seed=4, wavelength=8, octaves=3, period=(32, None, None))
    x, y, z = np.arange(90) / 2, np.arange(70) * 0.3, np.arange(50) - 7.7
    grid = noise.grid(x, y, z)

    assert np.array_equal(grid, noise.at(x, y[:, None], z[:, None, None]))
    assert np.array_equal(grid[..., :26], grid[..., 64:])
    assert grid.std() > 0.1 and abs(grid).max() <= 1
    assert hypso.Noise(1).grid([]).shape == (0,)


# The other thread needs the GIL to say anything, and the work would take days.
ENDLESS = """
import signal, sys, threading, hypso
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
terrain = hypso.Terrain("alpine")
sys.setswitchinterval(1000)
go = threading.Event()
threading.Thread(target=lambda: (go.wait(), print("free", flush=True))).start()
try:
    go.set()
    %s
except KeyboardInterrupt:
    print(hypso.Terrain("minimal").heights(resolution=3).shape)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize(
    "work",
    [
        "terrain.heights(size=1e8, resolution=4000)",
        "terrain.export('a.r32', size=5e5, resolution=20000)",
        "hypso.Terrain('a', text='(layers: [Add(height: 900, of: Noise()), "
        "Erode(resolution: 4097)])')",
    ],
)
def test_long_work_frees_the_gil_and_hears_ctrl_c(work: str) -> None:
    with subprocess.Popen([sys.executable, "-c", ENDLESS % work], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout and child.stdout.readline() == b"free\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=240)[0] == b"(3, 3)\n"
        finally:
            child.kill()
    assert [file.name for file in Path().iterdir()] == ["world.ron"]


# Python raises KeyboardInterrupt in whatever Python code runs next, so none may run inside Rust's.
CALLS_FROM_RUST = """
import sys, hypso
terrain, depth = hypso.Terrain("minimal"), 0
def watch(frame, event, callee):
    global depth
    if event.startswith("c_") and callee.__name__ == "fill":
        depth += 1 if event == "c_call" else -1
        print(event)
    elif event == "call" and depth:
        print(frame.f_code.co_name)
sys.setprofile(watch)
terrain.heights(resolution=3)
"""


def test_the_first_array_runs_no_python_that_ctrl_c_could_stop() -> None:
    calls = subprocess.check_output([sys.executable, "-c", CALLS_FROM_RUST], text=True)
    assert calls.split() == ["c_call", "c_return"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
def test_a_forked_child_can_sample() -> None:
    heights = world().heights(resolution=400)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        in_child = pool.apply_async(world().heights, (None, None, 400)).get(timeout=240)
    assert np.array_equal(in_child, heights)


def test_the_examples_run() -> None:
    assert doctest.testmod(hypso)[:2] == (0, 2)

    page = Path(__file__).parents[2] / "docs" / "embedding.md"
    blocks = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    exec("".join(blocks), {})
    assert Path("land.raw").exists() and Path("corner.zarr").exists()


def test_a_text_needs_no_path_and_a_negative_count_is_named() -> None:
    assert hypso.Terrain(text="(layers: [Add(height: 7)])").heights_at(0, 0) == 7

    with pytest.raises(ValueError, match="`seed`"):
        hypso.Terrain("minimal", seed=-1)
    with pytest.raises(ValueError, match="`octaves`"):
        hypso.Noise(octaves=-1)
