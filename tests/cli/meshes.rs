//! Meshes, read back by assimp.

use std::collections::HashMap;

use crate::Folder;

type Triangle = [[f32; 3]; 3];

/// The triangles as assimp reads them, by way of its own text STL.
fn triangles(folder: &Folder, name: &str) -> Vec<Triangle> {
    folder.run("assimp", &format!("export {name} assimp.stl"));
    let text = folder.text("assimp.stl");
    let numbers = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix("vertex "))
        .flat_map(str::split_whitespace);
    numbers
        .map(|number| number.parse().unwrap())
        .collect::<Vec<f32>>()
        .as_chunks::<3>()
        .0
        .as_chunks()
        .0
        .to_vec()
}

/// Twice the area of a triangle seen from above, positive if it is counter-clockwise.
fn area([a, b, c]: [[f32; 3]; 3]) -> f32 {
    (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2])
}

/// The edges that no other triangle runs back along.
fn open_edges(triangles: &[Triangle]) -> Vec<[[f32; 3]; 2]> {
    let edges = || {
        triangles
            .iter()
            .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
    };
    let key = |edge: [[f32; 3]; 2]| edge.map(|point| point.map(|at| (at + 0.0).to_bits()));
    let mut counts = HashMap::new();
    edges().for_each(|edge| *counts.entry(key(edge)).or_insert(0) += 1);
    assert!(counts.values().all(|&count| count == 1));
    edges()
        .filter(|&[a, b]| !counts.contains_key(&key([b, a])))
        .collect()
}

#[test]
fn meshes_face_up_have_no_cracks_and_stay_within_their_error_bound() {
    let folder = Folder::new();
    for (name, [columns, rows], bound) in [
        ("a.glb", [33, 20], None),
        ("a.obj", [20, 33], None),
        ("a.glb", [129, 129], Some(2.0)),
        ("a.obj", [101, 58], Some(3.0)),
    ] {
        let grid = format!("--resolution {columns}x{rows} --size {}", (columns - 1) * 8);
        folder.export(&format!(
            "-o {name} {grid} {}",
            bound.map_or(String::new(), |bound| format!("--max-error {bound}"))
        ));
        let (mesh, exact, cells) = (
            triangles(&folder, name),
            folder.heights(&grid),
            (columns - 1) * (rows - 1),
        );
        assert!(
            if bound.is_some() {
                mesh.len() < cells / 2
            } else {
                mesh.len() == 2 * cells
            },
            "{} triangles",
            mesh.len()
        );
        assert!(mesh.iter().all(|&triangle| area(triangle) > 0.0));
        assert_eq!(
            mesh.iter().map(|&triangle| area(triangle)).sum::<f32>(),
            (2 * 64 * cells) as f32
        );
        let [east, south] = [columns, rows].map(|count| (count - 1) as f32 * 4.0);
        assert!(
            open_edges(&mesh)
                .iter()
                .all(|[a, b]| (a[0] == b[0] && a[0].abs() == east)
                    || (a[2] == b[2] && a[2].abs() == south))
        );
        for (sample, height) in exact.iter().enumerate() {
            let at = [
                (sample % columns) as f32 * 8.0 - east,
                0.0,
                (sample / columns) as f32 * 8.0 - south,
            ];
            let shares = |[a, b, c]: Triangle| {
                [[at, b, c], [a, at, c], [a, b, at]].map(|part| area(part) / area([a, b, c]))
            };
            let &over = mesh
                .iter()
                .find(|&&triangle| shares(triangle).iter().all(|&share| share >= 0.0))
                .unwrap();
            let on_mesh: f32 = shares(over)
                .iter()
                .zip(over)
                .map(|(share, corner)| share * corner[1])
                .sum();
            assert!(
                (on_mesh - height).abs() <= bound.unwrap_or(0.0) + 1e-3,
                "{name}: {on_mesh} for {height}"
            );
        }
    }
}

#[test]
fn a_glb_has_normals_and_linear_colours() {
    let folder = Folder::with(r##"(layers: [], colors: (ramp: [(0, "#ff8000")]))"##);
    folder.export("-o a.glb --resolution 2");
    folder.run("assimp", "export a.glb a.ply");
    let ply = folder.text("a.ply");
    let first: Vec<f32> = ply
        .split("end_header")
        .nth(1)
        .unwrap()
        .split_whitespace()
        .take(9)
        .map(|number| number.parse().unwrap())
        .collect();
    // sRGB's 128 is 0.216 of white.
    assert_eq!(first[3..], [0.0, 1.0, 0.0, 255.0, 55.0, 0.0], "{ply}");
}

#[test]
fn an_stl_is_a_closed_solid_with_the_volume_under_the_ground() {
    let folder = Folder::new();
    for more in ["", "--max-error 4"] {
        folder.export(&format!("-o a.stl --resolution 65x40 {more}"));
        let (mesh, exact) = (
            triangles(&folder, "a.stl"),
            folder.heights("--resolution 65x40"),
        );
        assert_eq!(open_edges(&mesh).len(), 0);
        let prism = |[a, b, c]: [[f64; 3]; 3]| {
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) * (a[2] + b[2] + c[2])
                / 6.0
        };
        let volume: f64 = mesh
            .iter()
            .map(|triangle| prism(triangle.map(|point| point.map(f64::from))))
            .sum();
        let base = mesh
            .as_flattened()
            .iter()
            .map(|point| point[2])
            .fold(f32::MAX, f32::min);
        let thickness = exact
            .iter()
            .map(|height| f64::from(height - base))
            .sum::<f64>()
            / exact.len() as f64;
        assert!((volume / (4096.0 * 39.0 * 64.0 * thickness) - 1.0).abs() < 0.01);
        assert!(
            mesh.as_flattened().contains(&[-2048.0, 1248.0, exact[0]]),
            "north is +y"
        );
    }
}

#[test]
fn simplified_tiles_meet() {
    let folder = Folder::new();
    folder.export("-o a.glb --resolution 33 --tiles 2x1 --max-error 20");
    let both = [
        triangles(&folder, "a_x0_y0.glb"),
        triangles(&folder, "a_x1_y0.glb"),
    ]
    .concat();
    assert!(
        open_edges(&both)
            .iter()
            .all(|[a, b]| a[0] != 0.0 || b[0] != 0.0)
    );
}
