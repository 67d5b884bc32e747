//! `speed CONFIG REPEATS` samples a 1025² grid from Rust, for `tests/speed.py` to time.

use std::hint::black_box;
use std::{env, error};

fn main() -> Result<(), Box<dyn error::Error>> {
    let [config, repeats] = [1, 2].map(|index| env::args().nth(index).unwrap_or_default());
    let terrain = hypso::open(config)?;
    let window = hypso::Window::around([0.0, 0.0], 8192.0, [1025, 1025]);

    for _ in 0..repeats.parse()? {
        let mut heights = vec![0.0; 1025 * 1025];
        terrain.sampler().heights(&window, &mut heights);
        black_box(heights);
    }
    Ok(())
}
