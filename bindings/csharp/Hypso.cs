// hypso for C#: endless terrain from a text file. MIT or Apache-2.0.
//
// This file and the hypso_c library are all that a program needs; in Unity, put the library under
// Assets/Plugins. Places are metres east and south, so Unity's z is minus south.
#if NET5_0_OR_GREATER || UNITY_2020_2_OR_NEWER
#pragma warning disable 8604, 8618, 8625 // It has no nullable annotations, which Mono cannot read.
#endif
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace Hypso
{
    /// <summary>Why a call failed.</summary>
    public enum Status
    {
        Ok,
        InvalidArgument,
        InvalidConfig,
        ShortBuffer,
        InternalError,
    }

    /// <summary>A failed call. For a config's mistakes, the message has their lines.</summary>
    public sealed class HypsoException : Exception
    {
        internal HypsoException(Status status, string message) : base(message) => Status = status;

        public Status Status { get; }
    }

    /// <summary>
    /// Samples in rows from the north-west. One lies at origin + (first + index) * spacing, so
    /// tiles of one grid agree to the bit where they meet.
    /// </summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Grid
    {
        public double OriginEast, OriginSouth, Spacing;

        /// <summary>Features under this many metres are left out. At 0 heights are exact.</summary>
        public double Detail;

        public long FirstColumn, FirstRow;
        public int Columns, Rows;

        /// <summary>The grid of `hypso export` with this centre, size and resolution.</summary>
        public static Grid Around(double east, double south, double size, int columns, int rows)
        {
            Native.Check(Native.hypso_grid_around(east, south, size, columns, rows, out Grid grid));
            return grid;
        }

        /// <summary>
        /// A square of an endless grid, x tiles east and y south of the one whose north-west corner
        /// is the origin. It has cells + 1 samples a side, and shares its edges.
        /// </summary>
        public static Grid Tile(long x, long y, int cells, double spacing) => new Grid
        {
            Spacing = spacing,
            FirstColumn = checked(x * cells),
            FirstRow = checked(y * cells),
            Columns = cells + 1,
            Rows = cells + 1,
        };
    }

    /// <summary>One tree, rock or other thing.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct PlacedObject
    {
        public double East, South;

        /// <summary>That of the ground under it.</summary>
        public float Height;

        /// <summary>Degrees clockwise from north, as Unity turns about y.</summary>
        public float Heading;

        public float Scale;

        /// <summary>Its place among <see cref="World.Scatters"/>.</summary>
        public int Scatter;
    }

    /// <summary>A kind of object.</summary>
    public sealed class Scatter
    {
        public string Name { get; internal set; }

        /// <summary>What it is like: "conifer", "broadleaf", "palm", "shrub" or "rock".</summary>
        public string Model { get; internal set; }

        /// <summary>The glTF file that the config gives it, or "".</summary>
        public string File { get; internal set; }
    }

    /// <summary>
    /// An endless landscape; Unity has the name Terrain already. Any number of threads may use it,
    /// and a call works on the thread that makes it. A method that takes an array to fill makes a
    /// new one if it is given none.
    /// </summary>
    public sealed class World : IDisposable
    {
        readonly Native.Handle handle;

        World(Native.Handle handle)
        {
            this.handle = handle;
            Native.Check(Native.hypso_describe(handle, out Native.Info info));

            Seed = info.Seed;
            SeaLevel = double.IsNaN(info.SeaLevel) ? (double?)null : info.SeaLevel;
            Warnings = Native.Text(info.Warnings);
            Materials = Native.Items<IntPtr>(info.Materials, info.MaterialCount)
                .ConvertAll(Native.Text);
            Scatters = Native.Items<Native.Scatter>(info.Scatters, info.ScatterCount)
                .ConvertAll(scatter => new Scatter
                {
                    Name = Native.Text(scatter.Name),
                    Model = Native.Text(scatter.Model),
                    File = Native.Text(scatter.File),
                });

            var values = new Dictionary<string, double>();
            Native.Items<Native.Param>(info.Params, info.ParamCount)
                .ForEach(param => values[Native.Text(param.Name)] = param.Value);
            Params = values;
        }

        public ulong Seed { get; }
        public double? SeaLevel { get; }

        /// <summary>What is allowed but probably not meant, or "".</summary>
        public string Warnings { get; }

        /// <summary>The kinds of ground, in the order of their weights.</summary>
        public IReadOnlyList<string> Materials { get; }

        public IReadOnlyList<Scatter> Scatters { get; }

        /// <summary>With the values in use.</summary>
        public IReadOnlyDictionary<string, double> Params { get; }

        /// <summary>Opens a config's file, or a preset by its name.</summary>
        public static World Open(
            string path, ulong? seed = null, IDictionary<string, double> parameters = null)
        {
            using (var memory = new Native.Memory())
            {
                Native.Options options = memory.Options(seed, parameters);
                Native.Check(Native.hypso_open(memory.Text(path), ref options, out var handle));
                return new World(handle);
            }
        }

        /// <summary>
        /// From a config's text, such as a TextAsset's. Messages call it <paramref name="path"/>,
        /// and the files that it names are found from that name's folder.
        /// </summary>
        public static World Parse(
            string config,
            string path = "config",
            ulong? seed = null,
            IDictionary<string, double> parameters = null)
        {
            using (var memory = new Native.Memory())
            {
                Native.Options options = memory.Options(seed, parameters);
                Native.Check(Native.hypso_parse(
                    memory.Text(config), memory.Text(path), ref options, out var handle));
                return new World(handle);
            }
        }

        /// <summary>The height of each sample, in metres.</summary>
        public float[] Heights(Grid grid, float[] into = null) =>
            Fill(Native.hypso_heights, grid, 1, into);

        /// <summary>The east, up and south of each sample's unit normal.</summary>
        public float[] Normals(Grid grid, float[] into = null) =>
            Fill(Native.hypso_normals, grid, 3, into);

        /// <summary>The metres of sea, lake or river at each sample. Negative if dry.</summary>
        public float[] WaterDepths(Grid grid, float[] into = null) =>
            Fill(Native.hypso_water_depths, grid, 1, into);

        /// <summary>For each sample, a weight for each material. They sum to 1.</summary>
        public float[] Weights(Grid grid, float[] into = null) =>
            Fill(Native.hypso_weights, grid, Materials.Count, into);

        /// <summary>Each sample's sRGB red, green and blue, from 0 to 1.</summary>
        public float[] Colors(Grid grid, float[] into = null) =>
            Fill(Native.hypso_colors, grid, 3, into);

        /// <summary>The height at one place. For many, a grid is far faster.</summary>
        public float HeightAt(double east, double south) => HeightsAt(new[] { east, south })[0];

        /// <summary>The heights at places, each given as its east and then its south.</summary>
        public float[] HeightsAt(double[] places)
        {
            if (places == null || places.Length % 2 != 0)
            {
                throw new ArgumentException("each place needs two numbers", nameof(places));
            }
            var heights = new float[places.Length / 2];
            var count = (UIntPtr)heights.Length;
            Native.Check(Native.hypso_heights_at(handle, places, count, heights, count));
            return heights;
        }

        /// <summary>The objects from a grid's first sample up to, but not at, its last.</summary>
        public PlacedObject[] Objects(Grid grid)
        {
            // Most tiles fit, and are then worked out only once.
            var objects = new PlacedObject[2048];
            while (true)
            {
                Status status = Native.hypso_objects(
                    handle, ref grid, objects, (UIntPtr)objects.Length, out UIntPtr count);
                Array.Resize(ref objects, (int)count);
                if (status != Status.ShortBuffer)
                {
                    Native.Check(status);
                    return objects;
                }
            }
        }

        /// <summary>Frees it, once the calls that other threads are making have ended.</summary>
        public void Dispose() => handle.Dispose();

        float[] Fill(Native.Filler filler, Grid grid, int channels, float[] into)
        {
            // The library refuses a side that is not positive, and says so.
            int length = checked(Math.Max(grid.Columns, 0) * Math.Max(grid.Rows, 0) * channels);
            into = into ?? new float[length];
            Native.Check(filler(handle, ref grid, into, (UIntPtr)into.Length));
            return into;
        }
    }

    // hypso.h, and the copying of its texts and arrays.
    static class Native
    {
#if UNITY_IOS && !UNITY_EDITOR
        const string Library = "__Internal";
#else
        const string Library = "hypso_c";
#endif

        public delegate Status Filler(Handle terrain, ref Grid grid, float[] into, UIntPtr room);

        public sealed class Handle : SafeHandle
        {
            public Handle() : base(IntPtr.Zero, true) { }

            public override bool IsInvalid => handle == IntPtr.Zero;

            protected override bool ReleaseHandle()
            {
                hypso_close(handle);
                return true;
            }
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Param { public IntPtr Name; public double Value; }

        [StructLayout(LayoutKind.Sequential)]
        public struct Options { public IntPtr Seed, Params; public UIntPtr ParamCount; }

        [StructLayout(LayoutKind.Sequential)]
        public struct Scatter { public IntPtr Name, Model, File; }

        [StructLayout(LayoutKind.Sequential)]
        public struct Info
        {
            public ulong Seed;
            public double SeaLevel;
            public IntPtr Materials;
            public UIntPtr MaterialCount;
            public IntPtr Scatters;
            public UIntPtr ScatterCount;
            public IntPtr Params;
            public UIntPtr ParamCount;
            public IntPtr Warnings;
        }

        // Arguments that the library reads through pointers, for the length of one call.
        public sealed class Memory : IDisposable
        {
            readonly List<GCHandle> pinned = new List<GCHandle>();

            public IntPtr Text(string text)
            {
                if (text == null || text.IndexOf('\0') >= 0)
                {
                    throw new ArgumentException("a text is null, or has a zero character in it");
                }
                return Pin(Encoding.UTF8.GetBytes(text + "\0"));
            }

            public Options Options(ulong? seed, IDictionary<string, double> parameters)
            {
                var values = new List<Param>();
                foreach (var entry in parameters ?? new Dictionary<string, double>())
                {
                    values.Add(new Param { Name = Text(entry.Key), Value = entry.Value });
                }
                return new Options
                {
                    Seed = seed.HasValue ? Pin(new[] { seed.Value }) : IntPtr.Zero,
                    Params = Pin(values.ToArray()),
                    ParamCount = (UIntPtr)values.Count,
                };
            }

            public void Dispose() => pinned.ForEach(handle => handle.Free());

            IntPtr Pin(Array array)
            {
                pinned.Add(GCHandle.Alloc(array, GCHandleType.Pinned));
                return pinned[pinned.Count - 1].AddrOfPinnedObject();
            }
        }

        public static void Check(Status status)
        {
            if (status != Status.Ok)
            {
                throw new HypsoException(status, Text(hypso_last_error()));
            }
        }

        public static string Text(IntPtr text)
        {
            var bytes = new List<byte>();
            while (Marshal.ReadByte(text, bytes.Count) != 0)
            {
                bytes.Add(Marshal.ReadByte(text, bytes.Count));
            }
            return Encoding.UTF8.GetString(bytes.ToArray());
        }

        public static List<T> Items<T>(IntPtr first, UIntPtr count)
        {
            var items = new List<T>();
            for (int index = 0; index < (int)count; index++)
            {
                items.Add(Marshal.PtrToStructure<T>(first + index * Marshal.SizeOf<T>()));
            }
            return items;
        }

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr hypso_last_error();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_open(
            IntPtr path, ref Options options, out Handle terrain);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_parse(
            IntPtr config, IntPtr path, ref Options options, out Handle terrain);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void hypso_close(IntPtr terrain);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_describe(Handle terrain, out Info info);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_grid_around(
            double east, double south, double size, int columns, int rows, out Grid grid);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_heights(
            Handle terrain, ref Grid grid, [Out] float[] into, UIntPtr room);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_normals(
            Handle terrain, ref Grid grid, [Out] float[] into, UIntPtr room);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_water_depths(
            Handle terrain, ref Grid grid, [Out] float[] into, UIntPtr room);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_weights(
            Handle terrain, ref Grid grid, [Out] float[] into, UIntPtr room);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_colors(
            Handle terrain, ref Grid grid, [Out] float[] into, UIntPtr room);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_heights_at(
            Handle terrain, double[] places, UIntPtr count, [Out] float[] into, UIntPtr room);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status hypso_objects(
            Handle terrain, ref Grid grid, [Out] PlacedObject[] into, UIntPtr room, out UIntPtr n);
    }
}
