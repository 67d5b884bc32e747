//! Programs that operations run.

use super::blocks::Block;
use super::schedule::Program;
use crate::math::Positions;
use crate::op::{Context, Evaluate};

impl Evaluate for Program {
    fn at(&self, positions: &Positions, context: Context<'_>) -> Vec<f32> {
        let [xs, zs] = positions.slices();
        let mut values = vec![0.0; positions.len()];
        let mut buffers = Vec::new();

        // Scattered positions are cut up as one long row.
        let rows = if positions.is_grid { zs.len() } else { 1 };
        let blocks = if positions.is_grid {
            Block::covering([xs.len(), rows], self.block_size())
        } else {
            Block::along_row(xs.len(), self.block_size())
        };

        for block in blocks {
            let along_z = if positions.is_grid {
                &block.rows
            } else {
                &block.columns
            };
            let part = Positions {
                axes: [
                    xs[block.columns.clone()].to_vec(),
                    zs[along_z.clone()].to_vec(),
                ],
                is_grid: positions.is_grid,
            };

            let result = self.run(&mut buffers, &part, context).next();
            let Some(result) = result.filter(|_| !context.is_stopped()) else {
                break;
            };
            for (place, row) in block
                .rows_within(xs.len())
                .zip(result.chunks(block.columns.len()))
            {
                values[place].copy_from_slice(row);
            }
        }
        values
    }

    fn cost(&self) -> f64 {
        self.ops().map(|op| op.cost()).sum()
    }
}
