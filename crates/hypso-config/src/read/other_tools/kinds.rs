//! Other tools' words for layers, fields and choices. What is in backticks is RON, with `..` for a
//! field.

use super::Row;

#[rustfmt::skip]
pub(super) const CHOICES: &[Row] = &[
    ("Gradient ImprovedPerlin PerlinNew PerlinOriginal BlenderOriginal Classic", "Perlin"),
    ("OpenSimplex OpenSimplex2 OpenSimplex2S SuperSimplex SimplexSmooth", "Simplex"),
    ("ValueCubic", "SmoothedValue"),
    ("Voronoi Worley F1 VoronoiF1 SmoothF1 CellularDistance ReturnDistance", "Cellular"),
    ("Distance2Sub ReturnDistance2Sub DistanceToEdge Crackle VoronoiCrackle", "CellularEdge"),
    ("F2F1 VoronoiF2F1 Edges", "CellularEdge"),
    ("Cell Cells CellValue ReturnCellValue", "CellularValue"),
    ("Random Static", "White"),

    ("Fractal Brownian FractalFbm Basic Standard", "Fbm"),
    ("Billowy Billows SmoothBillowy", "Billow"),
    ("Ridge Ridges Rigid PingPong SmoothRidged SharpRidged FractalRidged", "Ridged"),
    ("RidgedMultifractal RigidMulti RidgeMulti", "RidgedMulti"),
    ("Hybrid HybridMultifractal Multifractal BasicMulti HeteroTerrain Musgrave", "HybridMulti"),
    ("Swiss Jordan IQ Derivative", "SlopeDamped"),

    ("Hermite Smoothstep Std Standard", "Cubic"),
    ("Smootherstep Best", "Quintic"),
    ("Lerp Fast", "Linear"),

    ("Clamp ClampToEdge Extend", "Edge"),
    ("Wrap Tile Tiled", "Repeat"),
    ("Clip Black Border", "Zero"),

    ("Fir Pine Spruce Evergreen", "Conifer"),
    ("Tree Oak Birch Willow Deciduous", "Broadleaf"),
    ("Bush Scrub", "Shrub"),
    ("Boulder Stone", "Rock"),
];

#[rustfmt::skip]
pub(super) const FIELDS: &[Row] = &[
    ("NoiseTexture FastNoise FastNoiseLite BasicNoise AdvancedPerlin", "`Noise()`"),
    ("Mountain Mountains MountainRange Ridgeline", "`Noise(fractal: RidgedMulti, wavelength: 5000)`"),
    ("Const", "`Constant(1)`, or the bare number"),
    ("Add Plus", "`Sum([.., ..])`"),
    ("Multiply Mul Times", "`Product([.., ..])`"),
    ("Subtract Sub Difference", "`Sum([.., Product([-1, ..])])`"),
    ("Combine Combiner Math", "`Sum([.., ..])`, `Product([.., ..])`, `Min([.., ..])` or `Max([.., ..])`"),
    ("Minimum", "`Min([.., ..])`"),
    ("Maximum", "`Max([.., ..])`"),
    ("Blend Lerp Fade Chooser Select MixRGB", "`Mix(from: .., to: .., by: ..)`"),
    ("Absolute", "`Abs(..)`"),
    ("Inverter Inverse OneMinus", "`Invert(..)`"),
    ("Pow Exponent Gamma BiasGain", "`Power(exponent: 2, of: ..)`"),
    ("Clip Saturate", "`Clamp(min: 0, max: 1, of: ..)`"),
    ("ScaleBias MapRange Levels Autolevel Normalize", "`Remap(from: (-1, 1), to: (0, 1), of: ..)`"),
    ("Threshold Step GreaterThan", "`Smoothstep(from: 0, to: 0.1, of: ..)`"),
    ("Curves FloatCurve ColorRamp Spline", "`Curve(points: [(-1, 0), (1, 1)], of: ..)`"),
    ("Translate TranslatePoint Offset DomainOffset", "`Move(by: (1000, 0), of: ..)`"),
    ("RotatePoint DomainRotate", "`Rotate(by: 30, of: ..)`"),
    ("ScalePoint DomainScale", "`Scale(by: 2, of: ..)`"),
    ("Transform Mapping", "`Move(by: (1000, 0), of: ..)`, `Rotate(by: 30, of: ..)` or `Scale(by: 2, of: ..)`"),
    ("DomainWarp Turbulence Distort Distortion Displace Displacement", "`Warp(distance: 500, of: ..)`"),
    ("SelectHeight Altitude HeightMask", "`Height(from: 200, to: 600)`"),
    ("SelectSlope Steepness SlopeMask", "`Slope(from: 20, to: 35)`"),
    ("FlowMap SelectWetness Wetness", "`Flow()`"),
    ("Deposition Sediment", "`Deposits()`"),
    ("Circle", "`Disc(radius: 1000, falloff: 500)`"),
    ("RadialGrad RadialGradient Radial Falloff", "`Cone(radius: 2000)`"),
    ("LinearGradient", "`Ramp(from: (-2000, 0), to: (2000, 0))`"),
    ("Line Polyline", "`Path(points: [(0, 0), (1000, 0)])`"),
    ("File FileInput Heightmap DEM", "`Elevation(path: \"dem.tif\")`"),
    ("Texture ImageTexture Bitmap", "`Image(path: \"mask.png\", size: 8192)`"),
    ("Cache Ref Reference Portal", "`Field(\"name\")`, for one of the terrain's fields"),
];

#[rustfmt::skip]
pub(super) const LAYERS: &[Row] = &[
    ("Erosion Erosion2 Hydraulic HydraulicErosion Fluvial Wizard EasyErosion", "`Rivers()`, and `Gullies()` for finer cuts"),
    ("Thermal Thermal2 ThermalErosion ThermalWeathering Talus", "`Rivers(talus: 35)`"),
    ("Lakes Hydro HydroFix CreateWater FlowRestructure", "`Rivers(lakes: 0.5)`"),
    ("Terraces Terracing FractalTerraces Steps", "`Terrace(step: 40)`"),
    ("Curves Remap Levels", "`Curve(points: [(0, 0), (300, 150), (1000, 1000)])`"),
    ("Subtract Sub Lower", "`Add(height: -100, of: ..)`"),
    ("Offset Raise Lift Displace Displacement", "`Add(height: 100, of: ..)`"),
    ("Mul Times", "`Multiply(by: ..)`"),
    ("Max Maximum Floor", "`SmoothMax(height: 0)`"),
    ("Min Minimum Ceiling Plateau", "`SmoothMin(height: 500)`"),
    ("Clamp Clip", "`SmoothMax(height: 0)` for a floor, and `SmoothMin(height: 500)` for a ceiling"),
    ("Mix Lerp Replace Set Chooser", "`Blend(height: 100, of: .., mask: ..)`"),
    ("Combine Combiner", "`Add(height: 100, of: ..)`, `Multiply(by: ..)` or `Blend(height: 100, mask: ..)`"),
    ("Macro Subgraph NodeGroup Import", "`Include(\"part.ron\")`, or `Group(layers: [])`"),
];
