//! Draws the pictures of the noise manual into the folder that is given.

use std::error::Error;
use std::fs::File;
use std::path::{Path, PathBuf};

use hypso_noise::{Basis, Fractal, Grid, Interpolation, Noise, NoiseBuilder, Warp};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, GrayImage, Luma, Rgb, RgbImage, Rgba, RgbaImage};

/// A picture's side, in pixels.
const SIDE: u32 = 160;

type Drawn = Result<(), Box<dyn Error>>;

fn main() -> Drawn {
    let folder = std::env::args().nth(1).map(PathBuf::from);
    let folder = folder.ok_or("give a folder for the pictures")?;

    draw_bases(&folder)?;
    draw_curves(&folder)?;
    draw_fractals(&folder)?;
    draw_warp(&folder)?;
    draw_clouds(&folder)?;
    draw_fog(&folder)
}

fn draw_bases(folder: &Path) -> Drawn {
    use Basis::*;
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
        let noise = Noise::builder().wavelength(20.0).basis(basis);
        draw_grey(folder, &format!("{basis:?}"), &noise)?;
    }
    Ok(())
}

fn draw_curves(folder: &Path) -> Drawn {
    use Interpolation::*;
    for curve in [Linear, Cosine, Cubic, Quintic] {
        let noise = Noise::builder()
            .wavelength(40.0)
            .basis(Basis::Value)
            .interpolation(curve);
        draw_grey(folder, &format!("{curve:?}"), &noise)?;
    }
    Ok(())
}

fn draw_fractals(folder: &Path) -> Drawn {
    use Fractal::*;
    for fractal in [Fbm, Billow, Ridged, RidgedMulti, HybridMulti, SlopeDamped] {
        let noise = Noise::builder()
            .wavelength(56.0)
            .octaves(5)
            .fractal(fractal);
        draw_grey(folder, &format!("{fractal:?}"), &noise)?;
    }
    Ok(())
}

fn draw_grey(folder: &Path, name: &str, noise: &NoiseBuilder<2>) -> Drawn {
    let grid = Grid::new([SIDE as usize; 2]);
    let mut values = vec![0.0; (SIDE * SIDE) as usize];
    noise.build()?.sample_grid(&grid, &mut values);

    let picture = GrayImage::from_fn(SIDE, SIDE, |x, y| grey(values[(y * SIDE + x) as usize]));
    Ok(picture.save(folder.join(format!("{}.png", name.to_lowercase())))?)
}

fn draw_warp(folder: &Path) -> Drawn {
    const CONTRAST: f32 = 1.5;

    let marble = Noise::<2>::builder().wavelength(30.0).octaves(4).build()?;
    let swirl = Warp::new(&Noise::builder().seed(1).wavelength(70.0).octaves(2), 70.0)?;

    let picture = GrayImage::from_fn(SIDE, SIDE, |x, y| {
        let point = swirl.point([x.into(), y.into()]);
        grey(CONTRAST * marble.sample(point))
    });
    Ok(picture.save(folder.join("warp.png"))?)
}

fn draw_clouds(folder: &Path) -> Drawn {
    const SKY: [f32; 3] = [70.0, 125.0, 205.0];
    const CLOUD: [f32; 3] = [255.0; 3];
    const MEAN_COVER: f32 = 0.2;
    const CONTRAST: f32 = 2.6;

    let clouds = Noise::<2>::builder()
        .seed(5)
        .wavelength(110.0)
        .octaves(7)
        .persistence(0.55)
        .period([Some(320.0); 2])
        .build()?;

    let picture = RgbImage::from_fn(2 * SIDE, SIDE, |x, y| {
        let cover = CONTRAST * clouds.sample([x.into(), y.into()]) + MEAN_COVER;
        Rgb(blend(SKY, CLOUD, cover))
    });
    Ok(picture.save(folder.join("clouds.png"))?)
}

fn draw_fog(folder: &Path) -> Drawn {
    const FRAMES: u32 = 30;
    const FRAME_MS: u32 = 80;

    // Time is the fourth axis. Its period makes the last frame lead into the first.
    let fog = Noise::<4>::builder()
        .wavelength(48.0)
        .octaves(4)
        .stretch([1.6, 1.0, 1.0, 0.3])
        .period([None, None, None, Some(FRAMES.into())])
        .build()?;

    let mut gif = GifEncoder::new(File::create(folder.join("fog.gif"))?);
    gif.set_repeat(Repeat::Infinite)?;
    let delay = Delay::from_numer_denom_ms(FRAME_MS, 1);
    for time in 0..FRAMES {
        let picture = RgbaImage::from_fn(SIDE, SIDE * 3 / 4, |x, y| fog_pixel(&fog, x, y, time));
        gif.encode_frame(Frame::from_parts(picture, 0, 0, delay))?;
    }
    Ok(())
}

fn fog_pixel(fog: &Noise<4>, x: u32, y: u32, time: u32) -> Rgba<u8> {
    const NIGHT: [f32; 3] = [28.0, 38.0, 50.0];
    const FOG: [f32; 3] = [220.0, 226.0, 232.0];
    const MEAN_COVER: f32 = 0.45;
    const CONTRAST: f32 = 0.6;
    // Few shades keep the GIF small.
    const SHADES: f32 = 40.0;

    let mut density = 0.0;
    for depth in [0.0, 20.0, 40.0, 60.0] {
        density += fog.sample([x.into(), y.into(), depth, time.into()]);
    }

    let cover = MEAN_COVER + CONTRAST * density;
    let [red, green, blue] = blend(NIGHT, FOG, (cover * SHADES).round() / SHADES);
    Rgba([red, green, blue, 255])
}

fn grey(value: f32) -> Luma<u8> {
    Luma([(127.5 + 127.5 * value) as u8])
}

fn blend(from: [f32; 3], to: [f32; 3], share: f32) -> [u8; 3] {
    [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * share.clamp(0.0, 1.0)) as u8)
}
