// hypso wrote this script, and replaces it unless you remove this line.
//
// Builds a hypso export in the open scene, in Unity 2021 or later: choose Tools > hypso.
// A unit is a metre, x is east and z north, and the export's middle is at the origin.
// The assets that it makes go in a new folder beside it.
#if UNITY_EDITOR
using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using UnityEditor;
using UnityEngine;
using UnityEngine.Rendering;

namespace Hypso.HashOfTheExport
{
    // JsonUtility fills these in, from the scene's JSON and from hypso's own .glb files.
#pragma warning disable 649
    [Serializable]
    class Facts
    {
        public string name, water, objects;
        public double[] center;
        public double spacing;
        public int columns;
        public float min_height, max_height;
        public string[] materials;
        public Tile[] tiles;
        public Scatter[] scatters;
    }

    [Serializable]
    class Tile
    {
        public string name, heights, color;
        public double west, north;
        public string[] splats;
    }

    [Serializable]
    class Scatter { public string name, file, stand_in; }

    [Serializable]
    class Gltf
    {
        public View[] bufferViews;
        public Look[] materials;

        [Serializable]
        public class View { public int byteOffset, byteLength; }

        [Serializable]
        public class Look { public Surface pbrMetallicRoughness; }

        [Serializable]
        public class Surface { public float[] baseColorFactor; public float roughnessFactor; }
    }
#pragma warning restore 649

    class Importer
    {
        const int MaterialsPerSplat = 4;
        const float TreeDistance = 5000;

        readonly string folder;
        readonly string assetFolder;
        readonly Facts facts;
        int savedCount;

        float TileWidth => (float)((facts.columns - 1) * facts.spacing);
        float Span => facts.max_height - facts.min_height;

        [MenuItem("Tools/hypso/Import TITLE_OF_THE_EXPORT")]
        static void Import() => new Importer(OwnPath()).Build();

        static string OwnPath([CallerFilePath] string path = "") => Path.GetFullPath(path);

        Importer(string script)
        {
            folder = Path.GetDirectoryName(script);
            string stem = Path.GetFileNameWithoutExtension(script);
            stem = Regex.Replace(stem, @"_import(_x\d+_y\d+)?$", "_scene$1");
            facts = JsonUtility.FromJson<Facts>(File.ReadAllText(InFolder(stem + ".json")));

            // This gives the folder another name if that one is taken, so nothing is replaced.
            string project = Path.GetDirectoryName(Path.GetFullPath(Application.dataPath));
            string parent = folder.Substring(project.Length + 1).Replace('\\', '/');
            string guid = AssetDatabase.CreateFolder(parent, facts.name + "_data");
            assetFolder = AssetDatabase.GUIDToAssetPath(guid);
        }

        string InFolder(string file) => Path.Combine(folder, file);

        string NewAssetPath(string kind, string extension) =>
            $"{assetFolder}/{kind}{++savedCount}.{extension}";

        T Saved<T>(T asset, string extension = "asset") where T : UnityEngine.Object
        {
            AssetDatabase.CreateAsset(asset, NewAssetPath(typeof(T).Name, extension));
            return asset;
        }

        void Build()
        {
            var root = new GameObject(facts.name);
            TreePrototype[] prototypes = facts.scatters.Select(Prototype).ToArray();
            Dictionary<Tile, List<TreeInstance>> trees = ReadObjects();

            foreach (Tile tile in facts.tiles)
            {
                TerrainData data = TileData(tile);
                data.treePrototypes = prototypes;
                data.SetTreeInstances(trees[tile].ToArray(), false);

                GameObject ground = Terrain.CreateTerrainGameObject(data);
                ground.name = tile.name;
                ground.transform.SetParent(root.transform);
                float south = (float)-tile.north - TileWidth;
                ground.transform.position = new Vector3((float)tile.west, facts.min_height, south);
                ground.GetComponent<Terrain>().allowAutoConnect = true;
                ground.GetComponent<Terrain>().treeDistance = TreeDistance;
            }
            if (facts.water != "")
            {
                LoadOwnModel("water", facts.water).transform.SetParent(root.transform);
            }

            Undo.RegisterCreatedObjectUndo(root, "Import " + facts.name);
            AssetDatabase.SaveAssets();
        }

        TerrainData TileData(Tile tile)
        {
            // It is saved first, or its splat maps would not be saved with it.
            TerrainData data = Saved(new TerrainData());
            data.heightmapResolution = facts.columns;
            data.size = new Vector3(TileWidth, Span, TileWidth);
            data.SetHeights(0, 0, ReadHeights(tile));

            data.terrainLayers = Layers(tile);
            data.alphamapResolution = facts.columns - 1;
            data.SetAlphamaps(0, 0, ReadWeights(tile));
            return data;
        }

        float[,] ReadHeights(Tile tile)
        {
            byte[] bytes = File.ReadAllBytes(InFolder(tile.heights));
            int side = facts.columns;
            var heights = new float[side, side];
            for (int sample = 0; sample < side * side; sample++)
            {
                float stored = BitConverter.ToUInt16(bytes, 2 * sample);
                heights[sample / side, sample % side] = stored / ushort.MaxValue;
            }
            return heights;
        }

        // South row first. It is the file as it is, where Unity's import may scale or compress it.
        Color32[] ReadPixels(string file)
        {
            var texture = new Texture2D(2, 2);
            texture.LoadImage(File.ReadAllBytes(InFolder(file)));
            Color32[] pixels = texture.GetPixels32();
            UnityEngine.Object.DestroyImmediate(texture);
            return pixels;
        }

        float[,,] ReadWeights(Tile tile)
        {
            Color32[][] splats = tile.splats.Select(ReadPixels).ToArray();
            int side = facts.columns - 1;
            var weights = new float[side, side, facts.materials.Length];
            for (int material = 0; material < facts.materials.Length; material++)
            {
                Color32[] splat = splats[material / MaterialsPerSplat];
                for (int pixel = 0; pixel < side * side; pixel++)
                {
                    byte weight = splat[pixel][material % MaterialsPerSplat];
                    weights[pixel / side, pixel % side, material] = weight / 255f;
                }
            }
            return weights;
        }

        // Each layer starts with the tile's colour map as its texture.
        TerrainLayer[] Layers(Tile tile)
        {
            // It has no alpha, which a terrain would take for gloss.
            var colors = new Texture2D(facts.columns, facts.columns, TextureFormat.RGB24, true);
            colors.wrapMode = TextureWrapMode.Clamp;
            colors.SetPixels32(ReadPixels(tile.color));
            colors.Apply();
            Saved(colors);

            // A sample is the middle of its pixel.
            float spacing = (float)facts.spacing;
            var layers = new List<TerrainLayer>();
            foreach (string material in facts.materials)
            {
                var layer = new TerrainLayer
                {
                    diffuseTexture = colors,
                    tileSize = new Vector2(TileWidth + spacing, TileWidth + spacing),
                    tileOffset = new Vector2(spacing / 2, spacing / 2),
                };
                string path = NewAssetPath(AsFileName(material), "terrainlayer");
                AssetDatabase.CreateAsset(layer, path);
                layers.Add(layer);
            }
            return layers.ToArray();
        }

        static string AsFileName(string name) => Regex.Replace(name, @"\W|(?<=.{40}).", "") + "_";

        Dictionary<Tile, List<TreeInstance>> ReadObjects()
        {
            var trees = facts.tiles.ToDictionary(tile => tile, tile => new List<TreeInstance>());
            if (facts.objects == "")
            {
                return trees;
            }

            // A name may be quoted, and an apostrophe before it keeps it text in a spreadsheet.
            var row = new Regex("\n(?:\"'?((?:[^\"]|\"\")*)\"|'?([^,\n]*))(?:,([-.0-9]+)){5}");
            List<string> names = facts.scatters.Select(scatter => scatter.name).ToList();
            foreach (Match match in row.Matches(File.ReadAllText(InFolder(facts.objects))))
            {
                string name = match.Groups[1].Value.Replace("\"\"", "\"") + match.Groups[2].Value;
                double[] cells = match.Groups[3].Captures.Cast<Capture>()
                    .Select(cell => double.Parse(cell.Value, CultureInfo.InvariantCulture))
                    .ToArray();
                double east = cells[0] - facts.center[0];
                double south = cells[2] - facts.center[1];
                double height = cells[1], heading = cells[3], scale = cells[4];

                Tile tile = facts.tiles.LastOrDefault(at => at.west <= east && at.north <= south)
                    ?? facts.tiles[0];
                trees[tile].Add(new TreeInstance
                {
                    prototypeIndex = names.IndexOf(name),
                    position = new Vector3(
                        (float)(east - tile.west) / TileWidth,
                        (float)(height - facts.min_height) / Span,
                        1 - (float)(south - tile.north) / TileWidth),
                    rotation = (float)(heading * Math.PI / 180),
                    widthScale = (float)scale,
                    heightScale = (float)scale,
                    color = Color.white,
                    lightmapColor = Color.white,
                });
            }
            return trees;
        }

        TreePrototype Prototype(Scatter scatter)
        {
            GameObject model = LoadUsersModel(scatter.file)
                ?? LoadOwnModel(scatter.name, scatter.stand_in);

            // A terrain turns only those trees that have levels of detail.
            var only = new LOD(0.002f, model.GetComponentsInChildren<Renderer>());
            model.AddComponent<LODGroup>().SetLODs(new[] { only });

            string path = NewAssetPath(AsFileName(scatter.name), "prefab");
            GameObject prefab = PrefabUtility.SaveAsPrefabAsset(model, path);
            UnityEngine.Object.DestroyImmediate(model);
            return new TreePrototype { prefab = prefab };
        }

        // Unity reads glTF only with a package such as glTFast.
        GameObject LoadUsersModel(string file)
        {
            if (file == "")
            {
                return null;
            }
            if (File.Exists(file))
            {
                string path = NewAssetPath("Model", Path.GetExtension(file).TrimStart('.'));
                File.Copy(file, path);
                AssetDatabase.ImportAsset(path);
                GameObject model = AssetDatabase.LoadAssetAtPath<GameObject>(path);
                if (model != null)
                {
                    return UnityEngine.Object.Instantiate(model);
                }
            }
            Debug.LogWarning($"hypso: using a stand-in for {file}; is glTFast installed?");
            return null;
        }

        // In hypso's files each material has three views: positions, normals and indices.
        GameObject LoadOwnModel(string name, string file)
        {
            const int JsonStart = 20;
            const int ChunkHeader = 8;
            byte[] bytes = File.ReadAllBytes(InFolder(file));
            int jsonLength = BitConverter.ToInt32(bytes, JsonStart - ChunkHeader);
            string json = Encoding.UTF8.GetString(bytes, JsonStart, jsonLength);
            Gltf gltf = JsonUtility.FromJson<Gltf>(json);
            int buffer = JsonStart + jsonLength + ChunkHeader;

            var model = new GameObject(name);
            for (int part = 0; part < gltf.materials.Length; part++)
            {
                var mesh = new Mesh { indexFormat = IndexFormat.UInt32 };
                Gltf.View[] views = gltf.bufferViews.Skip(3 * part).ToArray();
                mesh.vertices = Mirrored(Words<float>(bytes, buffer, views[0]));
                mesh.normals = Mirrored(Words<float>(bytes, buffer, views[1]));
                mesh.triangles = Enumerable.Reverse(Words<int>(bytes, buffer, views[2])).ToArray();

                var child = new GameObject("part");
                child.transform.SetParent(model.transform);
                child.AddComponent<MeshFilter>().sharedMesh = Saved(mesh);
                Material material = PlainMaterial(gltf.materials[part].pbrMetallicRoughness);
                child.AddComponent<MeshRenderer>().sharedMaterial = material;
            }
            return model;
        }

        static T[] Words<T>(byte[] bytes, int buffer, Gltf.View view)
        {
            var words = new T[view.byteLength / 4];
            Buffer.BlockCopy(bytes, buffer + view.byteOffset, words, 0, view.byteLength);
            return words;
        }

        // glTF's z is south, and Unity's north.
        static Vector3[] Mirrored(float[] parts) => Enumerable.Range(0, parts.Length / 3)
            .Select(at => new Vector3(parts[3 * at], parts[3 * at + 1], -parts[3 * at + 2]))
            .ToArray();

        Material PlainMaterial(Gltf.Surface surface)
        {
            RenderPipelineAsset pipeline = GraphicsSettings.currentRenderPipeline;
            Shader shader = pipeline != null ? pipeline.defaultShader : Shader.Find("Standard");
            var material = new Material(shader);
            float[] linear = surface.baseColorFactor;
            material.color = new Color(linear[0], linear[1], linear[2]).gamma;
            material.enableInstancing = true;

            // Each pipeline has one of these two.
            material.SetFloat("_Glossiness", 1 - surface.roughnessFactor);
            material.SetFloat("_Smoothness", 1 - surface.roughnessFactor);
            return Saved(material, "mat");
        }
    }
}
#endif
