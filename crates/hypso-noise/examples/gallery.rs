//! Draws the pictures of the noise manual into the folder that is given.

use std::error::Error;
use std::fs::File;
use std::path::PathBuf;

use hypso_noise::{Basis, Fractal, Grid, Interpolation, Noise, NoiseBuilder, Warp};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, GrayImage, Luma, Rgb, RgbImage, Rgba, RgbaImage};

const SIDE: u32 = 160;
const FRAMES: u32 = 30;

type Drawn = Result<(), Box<dyn Error>>;

fn grey(value: f32) -> Luma<u8> {
    Luma([(127.5 + 127.5 * value) as u8])
}

fn blend(from: [f32; 3], to: [f32; 3], share: f32) -> [u8; 3] {
    [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * share.clamp(0.0, 1.0)) as u8)
}

fn main() -> Drawn {
    let folder = PathBuf::from(
        std::env::args()
            .nth(1)
            .ok_or("give a folder for the pictures")?,
    );
    let save = |name: String, noise: NoiseBuilder<2>| -> Drawn {
        let mut values = vec![0.0; (SIDE * SIDE) as usize];
        noise
            .build()?
            .sample_grid(&Grid::new([SIDE as usize; 2]), &mut values);
        let picture = GrayImage::from_fn(SIDE, SIDE, |x, y| grey(values[(y * SIDE + x) as usize]));
        Ok(picture.save(folder.join(format!("{}.png", name.to_lowercase())))?)
    };
    use {Basis::*, Fractal::*, Interpolation::*};
    for basis in [
        White,
        Value,
        SmoothedValue,
        Perlin,
        Simplex,
        Cellular,
        CellularEdge,
        CellularValue,
    ] {
        save(
            format!("{basis:?}"),
            Noise::builder().wavelength(20.0).basis(basis),
        )?;
    }
    for curve in [Linear, Cosine, Cubic, Quintic] {
        save(
            format!("{curve:?}"),
            Noise::builder()
                .wavelength(40.0)
                .basis(Value)
                .interpolation(curve),
        )?;
    }
    for fractal in [Fbm, Billow, Ridged, RidgedMulti, HybridMulti, SlopeDamped] {
        save(
            format!("{fractal:?}"),
            Noise::builder()
                .wavelength(56.0)
                .octaves(5)
                .fractal(fractal),
        )?;
    }

    let marble = Noise::<2>::builder().wavelength(30.0).octaves(4).build()?;
    let swirl = Warp::new(&Noise::builder().seed(1).wavelength(70.0).octaves(2), 70.0)?;
    GrayImage::from_fn(SIDE, SIDE, |x, y| {
        grey(1.5 * marble.sample(swirl.point([x.into(), y.into()])))
    })
    .save(folder.join("warp.png"))?;

    let clouds = Noise::<2>::builder()
        .seed(5)
        .wavelength(110.0)
        .octaves(7)
        .persistence(0.55)
        .period([Some(320.0); 2])
        .build()?;
    let cloud = |x: u32, y: u32| {
        blend(
            [70.0, 125.0, 205.0],
            [255.0; 3],
            2.6 * clouds.sample([x.into(), y.into()]) + 0.2,
        )
    };
    RgbImage::from_fn(2 * SIDE, SIDE, |x, y| Rgb(cloud(x, y))).save(folder.join("clouds.png"))?;

    // Time is the fourth axis. Its period makes the last frame lead into the first.
    let fog = Noise::<4>::builder()
        .wavelength(48.0)
        .octaves(4)
        .stretch([1.6, 1.0, 1.0, 0.3]);
    let fog = fog
        .period([None, None, None, Some(FRAMES.into())])
        .build()?;
    let mut gif = GifEncoder::new(File::create(folder.join("fog.gif"))?);
    gif.set_repeat(Repeat::Infinite)?;
    for time in 0..FRAMES {
        let picture = RgbaImage::from_fn(SIDE, SIDE * 3 / 4, |x, y| {
            // Looking through four depths of it.
            let density: f32 = (0..4)
                .map(|z| fog.sample([x.into(), y.into(), f64::from(z) * 20.0, time.into()]))
                .sum();
            let [red, green, blue] = blend(
                [28.0, 38.0, 50.0],
                [220.0, 226.0, 232.0],
                ((0.45 + 0.6 * density) * 40.0).round() / 40.0,
            );
            Rgba([red, green, blue, 255])
        });
        gif.encode_frame(Frame::from_parts(
            picture,
            0,
            0,
            Delay::from_numer_denom_ms(80, 1),
        ))?;
    }
    Ok(())
}
