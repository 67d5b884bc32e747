//! `Flatten`, and the masks `Polygon` and `Placed`.

use hypso_terrain::Window;

use super::{HILLS, plane, refusal};
use crate::{assert_near, heights, layers};

/// An L, whose notch is its south-east quarter.
const ELL: &str = "[(0, 0), (200, 0), (200, 100), (100, 100), (100, 200), (0, 200)]";

#[test]
fn a_site_is_level_at_its_height_or_at_the_mean_of_its_ground() {
    let within = Window::new([265.0, -35.0], 5.0, [15, 15]);

    let own = layers(&format!(
        "{}, Flatten(center: (300, 0), radius: 50)",
        plane(0.2)
    ));
    let level = heights(&own, &within);
    assert_near(level[0], 60.0, 0.01);
    assert!(level.iter().all(|&height| height == level[0]));

    let stated = layers("Flatten(center: (300, 0), radius: 50, height: 8, falloff: 20)");
    assert!(
        heights(&stated, &within)
            .iter()
            .all(|&height| height == 8.0)
    );
    assert_eq!(stated.height(360.0, 0.0), 4.0);
    assert_eq!(stated.height(370.0, 0.0), 0.0);
}

#[test]
fn an_outline_may_be_hollow_as_a_site_and_as_a_mask() {
    for layer in [
        format!("Flatten(points: {ELL}, height: 1, falloff: 20)"),
        format!("Add(height: 1, of: Polygon(points: {ELL}, falloff: 20))"),
    ] {
        let terrain = layers(&layer);
        assert_eq!(terrain.height(150.0, 50.0), 1.0);
        assert_eq!(terrain.height(50.0, 100.0), 1.0);
        assert_eq!(terrain.height(150.0, 110.0), 0.5);
        assert_eq!(terrain.height(-10.0, 100.0), 0.5);
        assert_eq!(terrain.height(150.0, 150.0), 0.0);
    }
}

#[test]
fn roads_and_sites_serve_as_masks() {
    let masked = |field: &str| {
        layers(&format!(
            "Flatten(name: \"Camp\", radius: 50), Road(points: [(200, -99), (200, 99)], width: 10),
             Add(height: 1, of: {field})"
        ))
    };

    let all = masked("Placed(margin: 5, falloff: 10)");
    let values = [0.0, 55.0, 60.0, 65.0, 185.0, 200.0].map(|east| all.height(east, 0.0));
    assert_eq!(values, [1.0, 1.0, 0.5, 0.0, 0.5, 1.0]);

    let camp = masked("Placed(name: \"camp\")");
    assert_eq!([0.0, 200.0].map(|east| camp.height(east, 0.0)), [1.0, 0.0]);
}

#[test]
fn a_mask_of_an_unknown_name_gets_the_nearest() {
    let message = refusal(&format!(
        "{HILLS}, Flatten(name: \"village\"), Add(height: 1, of: Placed(name: \"vilage\"))"
    ));
    assert!(message.contains("did you mean \"village\"?"), "{message}");
}
