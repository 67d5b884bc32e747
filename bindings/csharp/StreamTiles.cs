// Streams the tiles round a traveller, as a game would: `mono StreamTiles.exe island`.
//
// In Unity, call Update from a MonoBehaviour. In Show, give the heights to a TerrainData, whose
// first row is the southern one.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using Hypso;

sealed class Streamer
{
    const int Cells = 64;
    const double Spacing = 4;
    const double TileWidth = Cells * Spacing;

    // In tiles. One is dropped further out than it is asked for, so that none flickers.
    const int LoadRadius = 1;
    const int DropRadius = 2;

    sealed class Tile
    {
        public float[] Heights;
        public PlacedObject[] Objects;
    }

    readonly World world;
    readonly Dictionary<(long, long), Task<Tile>> coming =
        new Dictionary<(long, long), Task<Tile>>();
    readonly HashSet<(long, long)> shown = new HashSet<(long, long)>();

    public Streamer(World world) => this.world = world;

    public bool IsBusy => coming.Count > 0;

    // Once a frame. It never waits: tiles are made on other threads.
    public void Update(double east, double south)
    {
        long x = (long)Math.Floor(east / TileWidth);
        long y = (long)Math.Floor(south / TileWidth);

        for (long row = y - LoadRadius; row <= y + LoadRadius; row++)
        {
            for (long column = x - LoadRadius; column <= x + LoadRadius; column++)
            {
                Request(column, row);
            }
        }

        foreach (var ready in coming.Where(entry => entry.Value.IsCompleted).ToList())
        {
            coming.Remove(ready.Key);
            shown.Add(ready.Key);
            Show(ready.Key, ready.Value.Result);
        }

        foreach (var place in shown.ToList())
        {
            if (Math.Max(Math.Abs(place.Item1 - x), Math.Abs(place.Item2 - y)) > DropRadius)
            {
                shown.Remove(place);
                Console.WriteLine($"drop {place}");
            }
        }
    }

    void Request(long x, long y)
    {
        if (shown.Contains((x, y)) || coming.ContainsKey((x, y)))
        {
            return;
        }

        Grid grid = Grid.Tile(x, y, Cells, Spacing);
        coming[(x, y)] = Task.Run(
            () => new Tile { Heights = world.Heights(grid), Objects = world.Objects(grid) });
    }

    static void Show((long, long) place, Tile tile) => Console.WriteLine(
        $"show {place}: up to {tile.Heights.Max():F0} m, with {tile.Objects.Length} objects");

    static void Main(string[] arguments)
    {
        using (World world = World.Open(arguments.FirstOrDefault() ?? "island"))
        {
            var streamer = new Streamer(world);
            for (double east = 0; east <= 1100 || streamer.IsBusy; east += 20)
            {
                streamer.Update(Math.Min(east, 1100), 0);
                Thread.Sleep(16);
            }
        }
    }
}
