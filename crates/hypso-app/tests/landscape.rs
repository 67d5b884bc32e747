//! What a game asks of the ground.

use bevy::math::{DVec2, DVec3, Vec3};
use hypso_app::Landscape;
use hypso_config::{Config, Source};
use hypso_terrain::Terrain;

/// Its sides rise at 45° to a tip at (`east`, 0).
fn cone(east: f64) -> Landscape {
    let cone = format!("Cone(center: ({east}, 0), radius: 1000, power: 1)");
    let text = format!("(layers: [Add(height: 1000, of: {cone})])");
    let config = Config::parse(Source::from_text("cone", &text)).unwrap();
    Landscape::new(Terrain::new(&config).unwrap())
}

#[test]
fn a_ray_meets_the_near_side_of_a_cone() {
    for east in [0.0, 1e8] {
        let from = DVec3::new(east - 5000.0, 400.0, 0.0);
        let hit = cone(east).cast_ray(from, 3.0 * DVec3::X, f64::INFINITY);
        let hit = hit.unwrap();

        assert!((hit.distance - 4400.0).abs() < 0.01, "{hit:?}");
        assert!(hit.position.distance(DVec3::new(east - 600.0, 400.0, 0.0)) < 0.01);
        assert!(hit.normal.distance(Vec3::new(-1.0, 1.0, 0.0).normalize()) < 0.01);
    }
}

#[test]
fn a_ray_that_is_too_short_too_high_or_no_ray_misses() {
    let cone = cone(0.0);
    let from = DVec3::new(-5000.0, 400.0, 0.0);

    assert_eq!(cone.cast_ray(from, DVec3::X, 4399.0), None);
    assert_eq!(cone.cast_ray(from.with_y(1001.0), DVec3::X, f64::MAX), None);
    assert_eq!(cone.cast_ray(from, DVec3::ZERO, 1e4), None);
    assert_eq!(cone.cast_ray(from, DVec3::X, f64::NAN), None);
    assert_eq!(cone.cast_ray(DVec3::NAN, DVec3::X, 1e4), None);
}

#[test]
fn a_ray_from_under_the_ground_hits_at_once() {
    let hit = cone(0.0).cast_ray_so_far(DVec3::Y, DVec3::Y, 10.0);
    assert_eq!(hit.unwrap().distance, 0.0);
}

#[test]
fn a_height_field_runs_east_and_then_south_from_its_corner() {
    let field = cone(0.0).height_field(DVec2::new(352.0, 449.0), 50.0, 2);

    assert_eq!(field.center, DVec3::new(350.0, 0.0, 450.0));
    assert_eq!(field.width, 100.0);
    assert!((field.heights[0][0] - 500.0).abs() < 1e-3);
    assert!((field.heights[2][0] - (1000.0 - 400f32.hypot(400.0))).abs() < 1e-3);
}
