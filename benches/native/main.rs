//! The peers that do best when compiled for this very processor. They run in a process of their own
//! so that hypso can stay an ordinary build: `compare` writes "LIBRARY WORK" lines and reads back
//! seconds.

mod fastnoise_lite;
mod noise_rs;
mod quick;

use std::io::Write;

use hypso_benches::{Fractal, WORKS, Work, time};

fn main() -> std::io::Result<()> {
    if let Some(path) = std::env::args().nth(1) {
        return fill_and_write(&path);
    }

    for line in std::io::stdin().lines() {
        let line = line?;
        let (library, work) = line.split_once(' ').expect("a library and a work");
        let work = WORKS[work.parse::<usize>().expect("the work's index")];
        let job = match library {
            "quick-noise" => quick::job(work),
            "fastnoise-lite" => fastnoise_lite::job(work),
            _ => noise_rs::job(work),
        };

        let seconds = match job {
            Some(mut job) => time(&mut job, &mut vec![0.0; work.samples()]),
            None => f64::NAN,
        };
        println!("{seconds}");
    }
    Ok(())
}

/// What a user of quick-noise would write in place of `hypso export`.
fn fill_and_write(path: &str) -> std::io::Result<()> {
    let work = Work::Grid(Fractal::Fbm, 4096);
    let mut heights = vec![0.0f32; work.samples()];
    quick::job(work).expect("quick-noise has grids")(&mut heights);

    let mut file = std::fs::File::create(path)?;
    for heights in heights.chunks(1 << 16) {
        let bytes: Vec<[u8; 4]> = heights.iter().map(|height| height.to_le_bytes()).collect();
        file.write_all(bytes.as_flattened())?;
    }
    Ok(())
}
