//! Meshes, read back by assimp.

use std::collections::HashSet;

use crate::Folder;

type Point = [f32; 3];
type Edge = [Point; 2];
type Triangle = [Point; 3];

/// The triangles as assimp reads them, by way of its own text STL.
fn triangles(folder: &Folder, name: &str) -> Vec<Triangle> {
    folder.run("assimp", &format!("export {name} assimp.stl"));
    let numbers: Vec<f32> = folder
        .text("assimp.stl")
        .lines()
        .filter_map(|line| line.trim().strip_prefix("vertex "))
        .flat_map(str::split_whitespace)
        .map(|number| number.parse().unwrap())
        .collect();

    let (points, _) = numbers.as_chunks::<3>();
    let (triangles, _) = points.as_chunks::<3>();
    triangles.to_vec()
}

/// Seen from above, with y up. It is positive if the triangle is counter-clockwise.
fn area([a, b, c]: Triangle) -> f32 {
    ((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2])) / 2.0
}

/// The edges that no other triangle runs back along.
fn open_edges(triangles: &[Triangle]) -> Vec<Edge> {
    let edges_of = |&[a, b, c]: &Triangle| [[a, b], [b, c], [c, a]];
    let mut edges: Vec<Edge> = triangles.iter().flat_map(edges_of).collect();

    // Adding 0 turns -0 into 0.
    let key = |edge: Edge| edge.map(|point| point.map(|at| (at + 0.0).to_bits()));
    let keys: HashSet<_> = edges.iter().copied().map(key).collect();
    assert_eq!(keys.len(), edges.len(), "an edge is there twice");

    edges.retain(|&[a, b]| !keys.contains(&key([b, a])));
    edges
}

/// The height of a mesh whose y is up.
fn height_at(mesh: &[Triangle], east: f32, south: f32) -> f32 {
    let at = [east, 0.0, south];

    for &[a, b, c] in mesh {
        let shares = [[at, b, c], [a, at, c], [a, b, at]].map(|part| area(part) / area([a, b, c]));
        if shares.iter().all(|&share| share >= 0.0) {
            return shares[0] * a[1] + shares[1] * b[1] + shares[2] * c[1];
        }
    }
    panic!("the mesh has a hole at {east}, {south}");
}

/// Checks that a mesh faces up, has no cracks, and stays within its error bound.
fn check_mesh(name: &str, [columns, rows]: [usize; 2], max_error: Option<f32>) {
    const SPACING: f32 = 8.0;
    let width = (columns - 1) as f32 * SPACING;
    let depth = (rows - 1) as f32 * SPACING;
    let cells = (columns - 1) * (rows - 1);

    let folder = Folder::new();
    let grid = format!("--resolution {columns}x{rows} --size {width}");
    let bound = max_error.map_or(String::new(), |metres| format!("--max-error {metres}"));
    folder.export(&format!("-o {name} {grid} {bound}"));
    let mesh = triangles(&folder, name);

    match max_error {
        Some(_) => assert!(mesh.len() < cells / 2, "{} triangles", mesh.len()),
        None => assert_eq!(mesh.len(), 2 * cells),
    }

    let areas: Vec<f32> = mesh.iter().copied().map(area).collect();
    assert!(areas.iter().all(|&area| area > 0.0));
    assert_eq!(areas.iter().sum::<f32>(), width * depth);

    for [a, b] in open_edges(&mesh) {
        let is_east_or_west = a[0] == b[0] && a[0].abs() == width / 2.0;
        let is_north_or_south = a[2] == b[2] && a[2].abs() == depth / 2.0;
        assert!(is_east_or_west || is_north_or_south, "a crack at {a:?}");
    }

    let tolerance = max_error.unwrap_or(0.0) + 1e-3;
    for (sample, exact) in folder.heights(&grid).into_iter().enumerate() {
        let east = (sample % columns) as f32 * SPACING - width / 2.0;
        let south = (sample / columns) as f32 * SPACING - depth / 2.0;
        let on_mesh = height_at(&mesh, east, south);
        assert!(
            (on_mesh - exact).abs() <= tolerance,
            "{name}: {on_mesh} for {exact}"
        );
    }
}

#[test]
fn full_meshes_face_up_have_no_cracks_and_pass_through_every_sample() {
    check_mesh("a.glb", [33, 20], None);
    check_mesh("a.obj", [20, 33], None);
}

#[test]
fn simplified_meshes_face_up_have_no_cracks_and_stay_within_their_error_bound() {
    check_mesh("a.glb", [129, 129], Some(2.0));
    check_mesh("a.obj", [101, 58], Some(3.0));
}

#[test]
fn a_glb_has_normals_and_linear_colours() {
    let folder = Folder::with(r##"(layers: [], colors: (ramp: [(0, "#ff8000")]))"##);
    folder.export("-o a.glb --resolution 2");
    folder.run("assimp", "export a.glb a.ply");

    let ply = folder.text("a.ply");
    let (_, vertices) = ply.split_once("end_header").unwrap();
    let first: Vec<f32> = vertices
        .split_whitespace()
        .take(9)
        .map(|number| number.parse().unwrap())
        .collect();

    let normal = &first[3..6];
    assert_eq!(normal, [0.0, 1.0, 0.0], "{ply}");

    // sRGB's 128 is 0.216 of white.
    let color = &first[6..];
    assert_eq!(color, [255.0, 55.0, 0.0], "{ply}");
}

/// Between a triangle and z = 0. It is negative if the triangle faces down.
fn volume_under(triangle: &Triangle) -> f64 {
    let [a, b, c] = triangle.map(|point| point.map(f64::from));
    let area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0;
    let mean_height = (a[2] + b[2] + c[2]) / 3.0;
    area * mean_height
}

#[test]
fn an_stl_is_a_closed_solid_with_the_volume_under_the_ground() {
    let folder = Folder::new();
    let exact = folder.heights("--resolution 65x40");
    let mean_height = exact.iter().copied().map(f64::from).sum::<f64>() / exact.len() as f64;
    let footprint = 4096.0 * 2496.0;

    for bound in ["", "--max-error 4"] {
        folder.export(&format!("-o a.stl --resolution 65x40 {bound}"));
        let mesh = triangles(&folder, "a.stl");
        assert_eq!(open_edges(&mesh).len(), 0);

        let points = mesh.as_flattened();
        let base = points
            .iter()
            .map(|point| point[2])
            .reduce(f32::min)
            .unwrap();
        let expected = footprint * (mean_height - f64::from(base));
        let volume: f64 = mesh.iter().map(volume_under).sum();
        assert!((volume / expected - 1.0).abs() < 0.01);

        let north_west = [-2048.0, 1248.0, exact[0]];
        assert!(points.contains(&north_west), "north is +y");
    }
}

#[test]
fn simplified_tiles_meet() {
    let folder = Folder::new();
    folder.export("-o a.glb --resolution 33 --tiles 2x1 --max-error 20");
    let west = triangles(&folder, "a_x0_y0.glb");
    let east = triangles(&folder, "a_x1_y0.glb");

    for [a, b] in open_edges(&[west, east].concat()) {
        let is_on_seam = a[0] == 0.0 && b[0] == 0.0;
        assert!(!is_on_seam, "a crack at {a:?}");
    }
}
