// Just enough of Unity's API to compile its importer and run it, and to print the scene for
// compare.py. This tests the script's own reading and arithmetic, and nothing of Unity's.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Web.Script.Serialization;
using UnityEngine;

static class Program
{
    const double CenterEast = 700, CenterSouth = -400;

    static void Main()
    {
        Assembly.GetExecutingAssembly().GetTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.NonPublic))
            .Single(method => method.IsDefined(typeof(UnityEditor.MenuItem)))
            .Invoke(null, null);

        foreach (Terrain terrain in Terrain.All)
        {
            float[,] heights = terrain.Data.Heights;
            float cells = heights.GetLength(0) - 1;
            for (int z = 0; z <= cells; z += 4)
            {
                for (int x = 0; x <= cells; x += 4)
                {
                    Report("ground", terrain, new Vector3(x / cells, heights[z, x], z / cells), "");
                }
            }
            foreach (TreeInstance tree in terrain.Data.Trees)
            {
                string more = $"{tree.rotation * 180 / Math.PI} {tree.widthScale}";
                Report("object", terrain, tree.position, more);
            }
        }
    }

    static void Report(string kind, Terrain terrain, Vector3 share, string more)
    {
        Vector3 corner = terrain.Placed.position, size = terrain.Data.size;
        double east = CenterEast + corner.x + (double)share.x * size.x;
        double south = CenterSouth - corner.z - (double)share.z * size.z;
        Console.WriteLine($"{kind} {east} {corner.y + (double)share.y * size.y} {south} {more}");
    }
}

namespace UnityEngine
{
    public class Object
    {
        public string name;
        public static void DestroyImmediate(Object thing) { }
        public static T Instantiate<T>(T original) where T : Object => original;
    }

    public struct Vector2 { public Vector2(float x, float y) { } }

    public struct Vector3
    {
        public float x, y, z;
        public Vector3(float x, float y, float z) { this.x = x; this.y = y; this.z = z; }
    }

    public struct Color
    {
        public Color(float r, float g, float b) { }
        public static Color white => new Color();
        public Color gamma => this;
    }

    public struct Color32
    {
        public byte this[int index] => 0;
        public static implicit operator Color32(Color color) => new Color32();
    }

    public class GameObject : Object
    {
        public readonly Transform transform = new Transform();
        internal Component First;
        public GameObject(string name) { }
        public T AddComponent<T>() where T : Component, new() => new T();
        public T GetComponent<T>() where T : Component => (T)First;
        public T[] GetComponentsInChildren<T>() => new T[0];
    }

    public class Component : Object { }
    public class Renderer : Component { public Material sharedMaterial; }
    public class MeshRenderer : Renderer { }
    public class MeshFilter : Component { public Mesh sharedMesh; }
    public class LODGroup : Component { public void SetLODs(LOD[] lods) { } }
    public struct LOD { public LOD(float screenHeight, Renderer[] renderers) { } }
    public class Shader : Object { public static Shader Find(string name) => new Shader(); }
    public class TreePrototype { public GameObject prefab; }
    public enum TextureFormat { RGB24 }
    public enum TextureWrapMode { Clamp }

    public class Transform : Component
    {
        public Vector3 position;
        public void SetParent(Transform parent) { }
    }

    public class Mesh : Object
    {
        public Rendering.IndexFormat indexFormat;
        public Vector3[] vertices, normals;

        public int[] triangles
        {
            set { Checks.That(value.Length % 3 == 0 && value.Max() == vertices.Length - 1); }
        }
    }

    public class Material : Object
    {
        public Color color;
        public bool enableInstancing;
        public Material(Shader shader) { }
        public void SetFloat(string name, float value) { }
    }

    public class Texture2D : Object
    {
        public TextureWrapMode wrapMode;
        int pixels;
        public Texture2D(int width, int height) { pixels = width * height; }

        public Texture2D(int width, int height, TextureFormat format, bool mipChain)
            : this(width, height) { }

        // Only the size is read, from the PNG's header.
        public bool LoadImage(byte[] png)
        {
            pixels = (png[18] << 8 | png[19]) * (png[22] << 8 | png[23]);
            return true;
        }

        public Color32[] GetPixels32() => new Color32[pixels];
        public void SetPixels32(Color32[] colors) => Checks.That(colors.Length == pixels);
        public void Apply() { }
    }

    public class TerrainLayer : Object
    {
        public Texture2D diffuseTexture;
        public Vector2 tileSize, tileOffset;
    }

    public struct TreeInstance
    {
        public Vector3 position;
        public float widthScale, heightScale, rotation;
        public Color32 color, lightmapColor;
        public int prototypeIndex;
    }

    public class TerrainData : Object
    {
        public int heightmapResolution, alphamapResolution;
        public Vector3 size;
        public TerrainLayer[] terrainLayers;
        public TreePrototype[] treePrototypes;
        internal float[,] Heights;
        internal TreeInstance[] Trees;

        public void SetHeights(int x, int y, float[,] heights) => Heights = heights;

        public void SetAlphamaps(int x, int y, float[,,] map) => Checks.That(
            map.Length == alphamapResolution * alphamapResolution * terrainLayers.Length);

        public void SetTreeInstances(TreeInstance[] instances, bool snapToHeightmap)
        {
            Trees = instances;
            Checks.That(Trees.All(tree => treePrototypes[tree.prototypeIndex].prefab != null));
        }
    }

    public class Terrain : Component
    {
        internal static readonly List<Terrain> All = new List<Terrain>();
        internal TerrainData Data;
        internal Transform Placed;
        public bool allowAutoConnect;
        public float treeDistance;

        public static GameObject CreateTerrainGameObject(TerrainData data)
        {
            var made = new GameObject("Terrain");
            All.Add(new Terrain { Data = data, Placed = made.transform });
            made.First = All.Last();
            return made;
        }
    }

    public static class Application { public static string dataPath => Path.GetFullPath("Assets"); }
    public static class Debug { public static void LogWarning(object message) { } }

    public static class JsonUtility
    {
        public static T FromJson<T>(string json) => new JavaScriptSerializer().Deserialize<T>(json);
    }

    static class Checks
    {
        public static void That(bool holds)
        {
            if (!holds)
            {
                throw new InvalidOperationException("Unity would refuse this");
            }
        }
    }
}

namespace UnityEngine.Rendering
{
    public enum IndexFormat { UInt32 }
    public class RenderPipelineAsset : Object { public Shader defaultShader; }
    public static class GraphicsSettings { public static RenderPipelineAsset currentRenderPipeline; }
}

namespace UnityEditor
{
    using Object = UnityEngine.Object;

    public class MenuItem : Attribute { public MenuItem(string itemName) { } }

    public static class AssetDatabase
    {
        public static string CreateFolder(string parent, string name) => parent + "/" + name;
        public static string GUIDToAssetPath(string guid) => guid;
        public static void ImportAsset(string path) { }
        public static T LoadAssetAtPath<T>(string path) where T : Object => null;
        public static void SaveAssets() { }

        public static void CreateAsset(Object asset, string path) =>
            Checks.That(path.StartsWith("Assets/") && path.Split('/').Length == 4);
    }

    public static class PrefabUtility
    {
        public static GameObject SaveAsPrefabAsset(GameObject root, string path) => root;
    }

    public static class Undo
    {
        public static void RegisterCreatedObjectUndo(Object created, string name) { }
    }
}
