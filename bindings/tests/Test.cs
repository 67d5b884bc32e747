// Runs in a folder with world.ron and its export: see bindings/run.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;
using Hypso;

static class Test
{
    static void Check(bool holds, [CallerLineNumber] int line = 0)
    {
        if (!holds)
        {
            throw new Exception($"Test.cs:{line} failed");
        }
    }

    static T Thrown<T>(Action action) where T : Exception
    {
        try
        {
            action();
        }
        catch (T thrown)
        {
            return thrown;
        }
        throw new Exception("nothing was thrown");
    }

    static void ItGivesTheCommandsBits(World world)
    {
        Grid grid = Grid.Around(1e6 + 0.1, -200, 1000, 33, 17);
        float[] heights = world.Heights(grid);
        byte[] bytes = File.ReadAllBytes("exact.r32");
        Check(heights.SelectMany(BitConverter.GetBytes).SequenceEqual(bytes));
        Check(world.HeightAt(grid.OriginEast, grid.OriginSouth) == heights[0]);

        int lowest = Array.IndexOf(heights, heights.Min());
        int highest = Array.IndexOf(heights, heights.Max());
        Check(world.WaterDepths(grid)[lowest] == -heights[lowest]);
        Check(world.Weights(grid)[3 * highest + 2] == 1);
        Check(world.Colors(grid).Skip(3 * highest).Take(3).All(part => part == 1));
        Check(Math.Abs(world.Normals(grid).Take(3).Sum(part => part * part) - 1) < 1e-6);

        // There are more than the first buffer holds.
        PlacedObject[] objects = world.Objects(grid);
        IEnumerable<string> rows = objects.Select(thing => FormattableString.Invariant(
            $"{world.Scatters[thing.Scatter].Name},{thing.Heading:F1},{thing.Scale:F3}"));
        IEnumerable<string> exact = File.ReadLines("exact_objects.csv").Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => $"{cells[0]},{cells[4]},{cells[5]}");
        Check(objects.Length > 2048);
        Check(rows.OrderBy(row => row).SequenceEqual(exact.OrderBy(row => row)));
        Check(objects[7].Height == world.HeightAt(objects[7].East, objects[7].South));
    }

    static void ItDescribesItself(World world)
    {
        Check(world.Seed == 9 && world.SeaLevel == 0 && world.Params["peak"] == 300);
        Check(world.Materials.SequenceEqual(new[] { "ground", "steep", "névé" }));
        Check(world.Scatters[1].Model == "rock" && world.Warnings == "");
    }

    static void TilesFromManyThreadsMeet()
    {
        const string Config =
            "(sea_level: None, layers: [Add(height: 500, of: Noise()), Rivers()])";
        using (World world = World.Parse(Config))
        {
            var tiles = new float[8][];
            Parallel.For(0, 8, y => tiles[y] = world.Heights(Grid.Tile(3, y - 4, 16, 7.3)));

            Check(world.SeaLevel == null);
            Check(Enumerable.Range(0, 7).All(
                y => tiles[y].Skip(16 * 17).SequenceEqual(tiles[y + 1].Take(17))));
        }
    }

    static void MistakesAreExceptions(World world)
    {
        var mistake = Thrown<HypsoException>(() => World.Parse("(\nlayers: [Ad()])", "é.ron"));
        Check(mistake.Status == Status.InvalidConfig && mistake.Message.Contains("é.ron:2:10"));

        Grid tile = Grid.Tile(0, 0, 4, 1);
        var refusal = Thrown<HypsoException>(() => world.Heights(tile, new float[24]));
        Check(refusal.Status == Status.ShortBuffer);
        refusal = Thrown<HypsoException>(() => world.Objects(Grid.Tile(0, 0, -5, 1)));
        Check(refusal.Status == Status.InvalidArgument);

        world.Dispose();
        Thrown<ObjectDisposedException>(() => world.Heights(tile));
    }

    static void Main()
    {
        World world = World.Open("world.ron", 9, new Dictionary<string, double> { ["peak"] = 300 });
        ItGivesTheCommandsBits(world);
        ItDescribesItself(world);
        TilesFromManyThreadsMeet();
        MistakesAreExceptions(world);
        Console.WriteLine("CSharp: 4 passed, 0 failed");
    }
}
