//! Bad parameters.

use hypso_noise::{Basis, BuildError, Lattice, Noise, NoiseBuilder, Table, Warp};

use crate::custom_table::table;

fn plain() -> NoiseBuilder<2> {
    Noise::builder()
}

#[track_caller]
fn assert_refused(builder: NoiseBuilder<2>, cause: &str) {
    let message = builder.build().unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn bad_parameters_are_refused_by_name() {
    assert_refused(plain().wavelength(0.0), "wavelength");
    assert_refused(plain().wavelength(f64::NAN), "wavelength");
    assert_refused(plain().octaves(0), "octaves");
    assert_refused(plain().octaves(33), "octaves");
    assert_refused(plain().persistence(-0.1), "persistence");
    assert_refused(plain().lacunarity(f64::INFINITY), "lacunarity");
    assert_refused(plain().lacunarity(100.0).octaves(32), "finest octave");
    assert_refused(plain().stretch([1.0, 0.0]), "stretch");
    assert_refused(plain().period([Some(-1.0), None]), "period");
    assert_refused(
        plain().period([Some(9.0), None]).basis(Basis::Simplex),
        "Simplex",
    );
    assert_refused(
        plain().period([None, Some(9.0)]).rotate(0, 1, 10.0),
        "rotated",
    );
    assert_refused(plain().rotate(0, 2, 10.0), "axes");
    assert_refused(plain().rotate(0, 1, f64::NAN), "rotation");
    assert_refused(plain().lattice(Lattice::Custom(table::<3>())), "dimensions");
}

#[test]
fn a_table_needs_a_permutation_and_finite_gradients() {
    let ordered = std::array::from_fn(|i| i as u8);
    assert_eq!(
        Table::new([0; 256], &[[1.0]]),
        Err(BuildError::NotAPermutation(1))
    );
    assert_eq!(
        Table::new(ordered, &[[1.0], [f32::NAN]]),
        Err(BuildError::Gradients)
    );
    assert_eq!(Table::new::<2>(ordered, &[]), Err(BuildError::Gradients));
}

#[test]
fn a_warp_needs_a_finite_distance() {
    assert!(Warp::new(&plain(), f64::NAN).is_err());
}

#[test]
fn a_period_may_stand_beside_a_rotation_of_other_axes() {
    let tiled = Noise::<4>::builder().period([Some(9.0), Some(9.0), None, None]);
    assert!(tiled.rotate(2, 3, 10.0).build().is_ok());
}
