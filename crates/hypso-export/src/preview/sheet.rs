//! One config under many seeds, side by side.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use hypso_config::Config;
use hypso_terrain::{Blueprint, Options};

use super::{Drawing, Preview, marks};
use crate::error::{Error, refuse};

const MAX_PIXELS: usize = 8192 * 8192;
/// Between the maps and round them, in pixels.
const GAP: usize = 4;
const BACKGROUND: [u8; 3] = [24, 27, 32];
/// The first steps of a terrain's rivers use one core, so some are drawn side by side. Each holds
/// its own tiles, which bounds how many.
const MOST_AT_ONCE: usize = 4;

impl Preview {
    /// The most maps on one sheet.
    pub const MAX_SEEDS: usize = 256;

    /// Draws a labelled map for each seed, in rows. `progress` is as for [`Self::draw`].
    ///
    /// # Errors
    /// As for [`Self::draw`], or if there are no seeds or too many, or the config has a mistake.
    pub fn draw_sheet(
        &self,
        config: &Config,
        options: &Options,
        seeds: &[u64],
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Drawing, Error> {
        self.frame(config)?;
        let layout = Layout::new(seeds.len(), self.resolution)?;
        let sheet = Mutex::new(layout.blank());
        let started = AtomicUsize::new(0);
        let done = AtomicUsize::new(0);
        let go_on = |_| progress(done.load(Ordering::Relaxed) as f32 / seeds.len() as f32);

        let work = || loop {
            let index = started.fetch_add(1, Ordering::Relaxed);
            let Some(&seed) = seeds.get(index) else {
                return Ok(());
            };

            let blueprint = Blueprint::new(&config.with_seed(seed), options)
                .map_err(|mistake| Error::Refused(mistake.message().to_owned()))?;
            let terrain = blueprint.build(&go_on).ok_or(Error::Cancelled)?;
            let mut map = self.draw(&terrain, &go_on)?;
            marks::seed(seed, &mut map);

            let mut sheet = sheet.lock().expect("pasting does not panic");
            sheet.paste(&map, layout.corner(index));
            done.fetch_add(1, Ordering::Relaxed);
        };

        thread::scope(|scope| {
            let others = 1..rayon::current_num_threads().min(MOST_AT_ONCE);
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = others.filter_map(spawn).collect();

            work()?;
            helpers
                .into_iter()
                .try_for_each(|helper| helper.join().expect("drawing does not panic"))
        })?;
        Ok(sheet.into_inner().expect("pasting does not panic"))
    }
}

struct Layout {
    columns: usize,
    /// From one map's corner to the next one's.
    stride: [usize; 2],
    size: [usize; 2],
}

impl Layout {
    /// As near to a square of maps as may be.
    fn new(maps: usize, resolution: [usize; 2]) -> Result<Self, Error> {
        let most = Preview::MAX_SEEDS;
        if !(1..=most).contains(&maps) {
            refuse!("a sheet takes from 1 to {most} seeds, not {maps}");
        }

        let columns = (maps - 1).isqrt() + 1;
        let stride = resolution.map(|pixels| pixels + GAP);
        let [width, height] = [
            columns * stride[0] + GAP,
            maps.div_ceil(columns) * stride[1] + GAP,
        ];
        if width * height > MAX_PIXELS {
            refuse!(
                "a sheet of {width}x{height} pixels is too large; use fewer --seeds or a lower \
                 --resolution, which is that of each map"
            );
        }

        Ok(Self {
            columns,
            stride,
            size: [width, height],
        })
    }

    fn blank(&self) -> Drawing {
        Drawing {
            size: self.size,
            pixels: vec![BACKGROUND; self.size[0] * self.size[1]],
        }
    }

    fn corner(&self, map: usize) -> [usize; 2] {
        let cell = [map % self.columns, map / self.columns];
        [0, 1].map(|axis| GAP + cell[axis] * self.stride[axis])
    }
}
