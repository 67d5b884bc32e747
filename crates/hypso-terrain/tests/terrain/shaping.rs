//! `Blur`, `Stamps`, `Crater`, `Strata`, and the masks that tell how the ground lies.

use hypso_terrain::{Terrain, Window};

use crate::{assert_near, heights, largest, layers, square, steps, terrain, try_terrain};

const HILLS: &str = "Add(height: 300, of: Noise(wavelength: 900, octaves: 8))";
/// Rises 1 in 2 to the south, so it faces north.
const INCLINE: &str = "Add(height: 5000, of: Ramp(from: (0, -5000), to: (0, 5000)))";
/// Its walls rise 1 in 2 from the origin.
const FUNNEL: &str = "Add(height: 0.5, of: Distance([(0, 0)]))";

/// A terrain whose heights are a field's values over some layers.
fn field_over(layers: &str, field: &str) -> Terrain {
    let text = format!(r#"(sea_level: None, fields: {{"a": {field}}}, layers: [{layers}])"#);
    terrain(&text).field("a").unwrap()
}

#[test]
fn each_gives_the_same_bits_in_any_window_and_at_single_places() {
    for layer in [
        "Blur(radius: 3)",
        "Blur(radius: 90, mask: Noise(wavelength: 70, seed: 1)), Blur(radius: 700)",
        "Add(height: 9, of: Rotate(by: 20, of: Blur(radius: 40, of: Noise(seed: 2))))",
        "Add(height: 9, of: Stamps(of: Crater(radius: 30), spacing: 70, density: Slope(from: 30, to: 0)))",
        "Strata(thickness: 4), Add(height: 9, of: Strata())",
        "Add(height: 9, of: Sum([Curvature(), Aspect(), Occlusion()]))",
    ] {
        let terrain = layers(&format!("{HILLS}, {layer}"));
        let whole = Window::new([-1e9 - 0.7, 3e8], 2.3, [170, 20]);
        let all = heights(&terrain, &whole);

        let part = heights(&terrain, &whole.part([120, 7], [20, 1]));
        assert_eq!(part, all[7 * 170 + 120..][..20], "{layer}");

        let samples = [0, 171, 1500, 3399];
        let places = samples.map(|sample| whole.position(sample % 170, sample / 170));
        let alone = terrain.sampler().heights_at(&places);
        assert_eq!(alone, samples.map(|sample| all[sample]), "{layer}");
    }
}

#[test]
fn a_blurred_cliff_is_the_normal_distribution_at_any_radius_and_angle() {
    // The share of it below -2, -1, 0, 1 and 2 deviations.
    const SHARES: [f64; 5] = [0.0228, 0.1587, 0.5, 0.8413, 0.9772];

    for radius in [50.0, 600.0, 40_000.0] {
        for degrees in [0.0_f64, 23.0, 45.0] {
            let cliff = format!("Rotate(by: {degrees}, of: Ramp(from: (-0.01, 0), to: (0.01, 0)))");
            let terrain = layers(&format!(
                "Add(height: 1, of: {cliff}), Blur(radius: {radius})"
            ));
            let (sine, cosine) = degrees.to_radians().sin_cos();

            for (deviations, share) in (-2..).zip(SHARES) {
                let metres = f64::from(deviations) * radius / 2.0;
                assert_near(terrain.height(metres * cosine, metres * sine), share, 0.004);
            }
        }
    }
}

#[test]
fn a_blur_keeps_an_even_slope_and_leaves_nothing_of_fine_noise() {
    let rough = "Add(height: 50, of: Noise(wavelength: 7, octaves: 3))";
    let terrain = layers(&format!("{INCLINE}, {rough}, Blur(radius: 400)"));

    for step in steps(&heights(
        &terrain,
        &Window::new([5.0, -600.0], 4.0, [1, 300]),
    )) {
        assert_near(step, 2.0, 0.001);
    }
}

#[test]
fn curvature_is_the_fall_all_round_and_an_even_slope_has_none() {
    // The funnel's walls rise at 26.565 degrees, which is halfway between these.
    let hollows = "Curvature(from: -16.565, to: -36.565)";
    assert_near(field_over(FUNNEL, hollows).height(0.0, 0.0), 0.5, 1e-3);

    let either = "Curvature(from: -1, to: 1)";
    assert_near(field_over(INCLINE, either).height(30.0, 40.0), 0.5, 1e-2);
}

#[test]
fn aspect_is_the_way_downhill() {
    for (toward, expected) in [
        (0, 1.0),
        (-25, 1.0),
        (60, 0.5),
        (300, 0.5),
        (95, 0.0),
        (180, 0.0),
    ] {
        let mask = field_over(INCLINE, &format!("Aspect(toward: {toward})"));
        assert_near(mask.height(0.0, 0.0), expected, 1e-3);
    }

    // West of a funnel's middle, the ground falls to the east.
    assert_eq!(
        field_over(FUNNEL, "Aspect(toward: 90)").height(-500.0, 0.0),
        1.0
    );
    assert_eq!(field_over("", "Aspect()").height(0.0, 0.0), 0.0);
}

#[test]
fn occlusion_is_the_share_of_the_sky_that_a_funnel_hides() {
    // That is the sine of its slope, 0.4472, which is halfway between these.
    let hidden = "Occlusion(from: 0.3472, to: 0.5472)";
    assert_near(field_over(FUNNEL, hidden).height(0.0, 0.0), 0.5, 0.02);
    assert_near(
        field_over(INCLINE, "Occlusion()").height(0.0, 0.0),
        0.0,
        1e-4,
    );
}

#[test]
fn a_crater_has_its_floor_rim_and_peak_and_ends() {
    let crater =
        "Crater(center: (9, 0), radius: 100, floor: 0.5, rim: 0.4, peak: 0.7, roughness: 0)";
    let line = Window::new([9.0, 0.0], 1.0, [300, 1]);
    let section = heights(&field_over("", crater), &line);

    assert_near(section[0], -0.3, 1e-6);
    assert_eq!(section[30..=50], [-1.0; 21]);
    assert_eq!(largest(&section[240..]), 0.0);

    let crest = (0..300)
        .max_by(|&a, &b| section[a].total_cmp(&section[b]))
        .unwrap();
    assert!((98..=103).contains(&crest), "{crest}");
    assert_near(section[crest], 0.4, 0.05);
}

#[test]
fn there_is_one_stamp_in_each_square_and_density_takes_whole_ones() {
    let volume = |keys: &str| {
        let stamps = format!("Stamps(of: Cone(radius: 30), spacing: 50, {keys})");
        let values = heights(&field_over("", &stamps), &square(2000.0, 250));
        values.iter().sum::<f32>() / values.len() as f32 * 50.0 * 50.0
    };
    let cone = std::f64::consts::PI * 30.0 * 30.0 / 3.0;

    assert_near(volume("scale: 1"), cone, 0.02 * cone);
    assert_near(volume("scale: 2"), 8.0 * cone, 0.16 * cone);
    assert_near(
        volume("scale: 2, scales_value: false"),
        4.0 * cone,
        0.08 * cone,
    );
    assert_near(volume("scale: 1, density: 0.3"), 0.3 * cone, 0.04 * cone);

    // The middle at (25, 25) is within the density's disc, and the rest of its stamp is not.
    let one = "Stamps(of: Cone(radius: 20), spacing: 50, scale: 1, jitter: 0,
                      density: Disc(center: (25, 25), radius: 1, falloff: 0))";
    let one = field_over("", one);
    assert_near(one.height(35.0, 25.0), 0.5, 1e-6);
    assert_eq!(one.height(75.0, 25.0), 0.0);
}

#[test]
fn stamps_refuse_to_read_the_terrain_or_to_pile_up() {
    for (stamps, cause) in [
        (
            r#"Sum([Field("a"), Stamps(of: Field("a"))])"#,
            "under `Stamps`",
        ),
        (
            "Stamps(of: Crater(radius: 900), spacing: 10)",
            "overlap too much",
        ),
    ] {
        let text = format!(
            r#"(fields: {{"a": Height(from: 0, to: 1)}}, layers: [Add(height: 1, of: {stamps})])"#
        );
        let error = try_terrain(&text).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn beds_fall_at_their_dip() {
    // Level ground cuts beds of 10 m that dip at 30 degrees in bands of 20 m.
    let beds =
        "Strata(thickness: 10, dip: 30, toward: 90, folding: 0, variety: 0, soft: 1, hard: 3)";
    let beds = field_over("", beds);

    for (east, expected) in [(10.0, 1.0), (30.0, 3.0), (50.0, 1.0), (-10.0, 3.0)] {
        assert_near(beds.height(east, 777.0), expected, 1e-5);
    }
}

#[test]
fn ledges_never_overhang_and_their_cliffs_are_the_hard_beds() {
    let line = Window::new([0.0, -2000.0], 0.5, [1, 8000]);
    let ledges = format!("{INCLINE}, Strata(dip: 0, folding: 0, variety: 1, sharpness: 1)");
    let rises = steps(&heights(&layers(&ledges), &line));
    let hardness = heights(
        &field_over(&ledges, "Strata(dip: 0, folding: 0, variety: 1)"),
        &line,
    );

    assert!(rises.iter().all(|&rise| rise > -1e-3));
    let cliffs: Vec<_> = (0..rises.len()).filter(|&i| rises[i] > 0.6).collect();
    assert!(cliffs.len() > 100);
    assert!(
        cliffs
            .iter()
            .all(|&i| hardness[i].max(hardness[i + 1]) > 0.4)
    );
}
