//! The Rust library gives what the command does.

use hypso::{Grid, Quantity, Terrain};

use crate::{Folder, assert_mentions};

const CENTER: [f64; 2] = [1e6 + 0.1, -200.0];

#[test]
fn a_grid_has_the_exports_bits_and_so_have_its_parts() {
    let folder = Folder::new();
    // More samples than one band holds.
    let exact = folder.heights("--seed 9 --center 1000000.1,-200 --size 1000 --resolution 700x401");

    let config = hypso::read(folder.path("world.ron")).unwrap();
    let terrain = Terrain::new(&config.with_seed(9)).unwrap();
    let grid = Grid::around(CENTER, 1000.0, [700, 401]).unwrap();
    assert!(grid.sample(&terrain, Quantity::Height) == exact);

    let beyond = grid.part([-90, -7], [1, 1]).unwrap();
    let part = beyond.part([93, 9], [5, 1]).unwrap();
    let expected = &exact[2 * 700 + 3..][..5];
    assert_eq!(part.sample(&terrain, Quantity::Height), expected);
}

#[test]
fn a_grid_that_makes_no_sense_is_refused() {
    let unit = Grid::new([0.0, 0.0], 1.0, [1, 1]).unwrap();
    let cases = [
        (Grid::around(CENTER, 1.0, [1, 9]), "at least 2"),
        (Grid::around(CENTER, -1.0, [9, 9]), "positive"),
        (Grid::around([f64::NAN, 0.0], 1.0, [9, 9]), "NaN"),
        (Grid::new(CENTER, 0.0, [9, 9]), "apart"),
        (Grid::new(CENTER, 1e12, [9, 9]), "within"),
        (unit.part([0, 0], [0, 1]), "0x1"),
        (unit.part([0, 0], [1, usize::MAX]), "a side"),
        (unit.part([i64::MIN, 0], [1, 1]), "first column"),
    ];

    for (grid, cause) in cases {
        assert_mentions(&grid.unwrap_err().to_string(), cause);
    }
}
