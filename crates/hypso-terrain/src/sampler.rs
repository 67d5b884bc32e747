//! Evaluating a terrain, block by block.

use hypso_erosion::DRY;

use crate::palette::Palette;
use crate::positions::Positions;
use crate::program::{Buffer, Context, Program};
use crate::{ErosionMap, Terrain};

/// The columns of a block. A few more may join the last one, so that a chunk of 129 or 131 is not split.
const COLUMNS: usize = 128;

/// A part of a regular grid of samples, row by row from the north-west.
///
/// A sample lies at `origin + index * spacing`, with the index counted over the whole grid. Parts of one grid
/// therefore agree to the bit where they meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    origin: [f64; 2],
    spacing: f64,
    first: [i64; 2],
    size: [usize; 2],
}

impl Window {
    /// `size` columns and rows, the first at `origin` (east, south).
    pub fn new(origin: [f64; 2], spacing: f64, size: [usize; 2]) -> Self {
        Self {
            origin,
            spacing,
            first: [0, 0],
            size,
        }
    }

    /// Another part of the same grid, which starts `offset` samples from this one and may reach beyond it.
    #[must_use]
    pub fn part(&self, offset: [i64; 2], size: [usize; 2]) -> Self {
        Self {
            first: [0, 1].map(|axis| self.first[axis] + offset[axis]),
            size,
            ..*self
        }
    }

    /// Its columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The distance between samples.
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// Where one of its samples lies.
    pub fn position(&self, column: usize, row: usize) -> [f64; 2] {
        [self.coordinate(0, column), self.coordinate(1, row)]
    }

    fn coordinate(&self, axis: usize, index: usize) -> f64 {
        self.origin[axis] + (self.first[axis] + index as i64) as f64 * self.spacing
    }

    fn samples(&self) -> usize {
        self.size[0] * self.size[1]
    }
}

/// The ground over a [`Window`], row by row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Surface {
    /// In metres.
    pub heights: Vec<f32>,
    /// The rise a metre to the east and to the south, from each sample's neighbours.
    pub gradients: [Vec<f32>; 2],
    /// One map for each of [`Terrain::materials`]. At each sample they sum to 1.
    pub weights: Vec<Vec<f32>>,
    /// As sRGB.
    pub colors: Vec<[u8; 3]>,
}

impl Surface {
    /// The unit normal at a sample: east, up and south.
    pub fn normal(&self, sample: usize) -> [f32; 3] {
        let (east, south) = (self.gradients[0][sample], self.gradients[1][sample]);
        let up = 1.0 / (east * east + south * south + 1.0).sqrt();
        [-east * up, up, -south * up]
    }
}

#[derive(Default)]
pub(crate) struct Scratch {
    buffers: Vec<Buffer>,
    positions: Positions,
    surface: [Vec<f32>; 3],
}

impl Scratch {
    /// Writes each of the program's outputs over the window. The context's surface is over the window too.
    fn fill(
        &mut self,
        program: &Program,
        window: &Window,
        context: Context<'_>,
        outs: &mut [&mut [f32]],
    ) {
        let [width, height] = window.size;
        let mut left = 0;
        while left < width {
            let columns = (if width - left > COLUMNS + COLUMNS / 4 {
                COLUMNS
            } else {
                width - left
            })
            .min(program.block());
            let rows_at_once = program.block() / columns;
            for top in (0..height).step_by(rows_at_once) {
                let rows = top..(top + rows_at_once).min(height);
                let in_window = || {
                    rows.clone()
                        .map(|row| row * width + left..row * width + left + columns)
                };
                self.positions.is_grid = true;
                for (axis, indices) in [left..left + columns, rows.clone()].into_iter().enumerate()
                {
                    self.positions.axes[axis].clear();
                    self.positions.axes[axis]
                        .extend(indices.map(|index| window.coordinate(axis, index)));
                }
                for (block, whole) in self
                    .surface
                    .iter_mut()
                    .zip(context.surface)
                    .filter(|(_, whole)| !whole.is_empty())
                {
                    block.clear();
                    in_window().for_each(|row| block.extend_from_slice(&whole[row]));
                }
                let context = Context {
                    surface: self.surface.each_ref().map(Vec::as_slice),
                    ..context
                };
                for (values, out) in program
                    .run(&mut self.buffers, &self.positions, context)
                    .zip(&mut *outs)
                {
                    in_window()
                        .zip(values.chunks(columns))
                        .for_each(|(row, values)| out[row].copy_from_slice(values));
                }
            }
            left += columns;
        }
    }

    pub(crate) fn collect(
        &mut self,
        program: &Program,
        window: &Window,
        context: Context<'_>,
    ) -> Vec<Vec<f32>> {
        let mut outs = vec![vec![0.0; window.samples()]; program.outputs()];
        self.fill(
            program,
            window,
            context,
            &mut outs.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
        );
        outs
    }
}

/// Evaluates a terrain. It owns its working memory, so keep one for each thread.
pub struct Sampler {
    terrain: Terrain,
    detail: f64,
    scratch: Scratch,
}

impl Sampler {
    pub(crate) fn new(terrain: Terrain) -> Self {
        Self {
            terrain,
            detail: 0.0,
            scratch: Scratch::default(),
        }
    }

    /// Leaves out features smaller than this many metres, for distant ground. At 0, the default, heights are exact.
    pub fn drop_detail_below(&mut self, detail: f64) {
        self.detail = detail;
    }

    /// Writes the heights over a window.
    ///
    /// # Panics
    /// If `out` does not have one value for each sample.
    pub fn heights(&mut self, window: &Window, out: &mut [f32]) {
        assert_eq!(
            out.len(),
            window.samples(),
            "the output needs one value for each sample"
        );
        self.scratch.fill(
            &self.terrain.compiled.height,
            window,
            self.terrain.context(self.detail),
            &mut [out],
        );
    }

    /// The heights at scattered places (east, south).
    pub fn heights_at(&mut self, places: &[[f64; 2]]) -> Vec<f32> {
        let (
            program,
            Scratch {
                buffers, positions, ..
            },
        ) = (&self.terrain.compiled.height, &mut self.scratch);
        let mut heights = Vec::with_capacity(places.len());
        for places in places.chunks(program.block()) {
            positions.is_grid = false;
            positions.axes = [0, 1].map(|axis| places.iter().map(|place| place[axis]).collect());
            heights.extend(
                program
                    .run(buffers, positions, self.terrain.context(self.detail))
                    .flatten(),
            );
        }
        heights
    }

    /// Heights, slopes, materials and colours over a window.
    pub fn surface(&mut self, window: &Window) -> Surface {
        // One sample more on each side, so that slopes agree where windows meet.
        let [width, height] = window.size;
        let (wider, stride) = (window.part([-1, -1], [width + 2, height + 2]), width + 2);
        let mut around = vec![0.0; wider.samples()];
        self.heights(&wider, &mut around);
        let mut surface = Surface::default();
        let scale = (0.5 / window.spacing) as f32;
        for row in 0..height {
            let at =
                |column: usize, down: usize| &around[(row + down) * stride + column..][..width];
            surface.heights.extend_from_slice(at(1, 1));
            for (gradients, (before, after)) in surface
                .gradients
                .iter_mut()
                .zip([(at(0, 1), at(2, 1)), (at(1, 0), at(1, 2))])
            {
                gradients.extend(
                    before
                        .iter()
                        .zip(after)
                        .map(|(before, after)| ((after - before) * scale).clamp(-1e9, 1e9)),
                );
            }
        }
        let compiled = self.terrain.compiled.clone();
        surface.weights = Palette::weights(
            self.over(&compiled.covers, window, &surface),
            window.samples(),
        );
        surface.colors = compiled.palette.colors(&surface.heights, &surface.weights);
        surface
    }

    /// One of erosion's maps over a window.
    pub fn erosion_map(&mut self, window: &Window, map: ErosionMap) -> Vec<f32> {
        let mut values = self.signed_map(window, map);
        values.iter_mut().for_each(|value| *value = value.max(0.0));
        values
    }

    /// The depth of the sea, lakes and rivers over a window whose `heights` are known. It is negative on dry land, so
    /// that a shore can be found between samples.
    pub fn water_depths(&mut self, window: &Window, heights: &[f32]) -> Vec<f32> {
        let (sea, fresh) = (
            self.terrain.sea_level(),
            self.signed_map(window, ErosionMap::WaterDepth),
        );
        let deeper = |(fresh, height): (f32, &f32)| match sea.map(|sea| sea - height) {
            // Away from fresh water, only the sea has a shore.
            Some(sea) if fresh == DRY || sea > fresh => sea,
            _ => fresh,
        };
        fresh.into_iter().zip(heights).map(deeper).collect()
    }

    fn signed_map(&mut self, window: &Window, map: ErosionMap) -> Vec<f32> {
        let program = &self.terrain.compiled.erosion_maps[map as usize];
        self.scratch
            .collect(program, window, self.terrain.context(self.detail))
            .remove(0)
    }

    /// The field that [`crate::Options::inspect`] names, if there is one.
    pub fn inspected(&mut self, window: &Window, surface: &Surface) -> Option<Vec<f32>> {
        let compiled = self.terrain.compiled.clone();
        self.over(compiled.inspected.as_ref()?, window, surface)
            .pop()
    }

    fn over(&mut self, program: &Program, window: &Window, surface: &Surface) -> Vec<Vec<f32>> {
        let given = [
            &surface.heights,
            &surface.gradients[0],
            &surface.gradients[1],
        ]
        .map(Vec::as_slice);
        self.scratch.collect(
            program,
            window,
            Context {
                surface: given,
                ..self.terrain.context(self.detail)
            },
        )
    }
}
