//! Finding the objects that stand on a terrain.

use super::sampler::Sampler;
use super::terrain::Terrain;
use crate::compile::ScatterNodes;
use crate::graph::{Graph, Id};
use crate::math::Window;
use crate::program::Program;
use crate::scatter::{Object, Scatter, Spot};

/// The programs of all of a config's `objects`.
pub(super) struct ObjectPrograms {
    scatters: Vec<Scatter>,
    each: Vec<ScatterPrograms>,
    /// Has an output for each scatter.
    densities: Program,
}

/// The mask runs first, so that the rest runs only where it leaves an object.
struct ScatterPrograms {
    mask: Program,
    room_and_height: Program,
}

impl ObjectPrograms {
    pub(super) fn new(graph: &Graph, height: Id, all: Vec<ScatterNodes>) -> Self {
        let programs = |nodes: &ScatterNodes| ScatterPrograms {
            mask: Program::new(graph, &[nodes.mask]),
            room_and_height: Program::new(graph, &[nodes.room, height]),
        };
        let densities: Vec<_> = all.iter().map(|nodes| nodes.density).collect();

        Self {
            each: all.iter().map(programs).collect(),
            densities: Program::new(graph, &densities),
            scatters: all.into_iter().map(|nodes| nodes.scatter).collect(),
        }
    }
}

impl Terrain {
    /// The kinds of object that stand on it, in the config's order.
    pub fn scatters(&self) -> &[Scatter] {
        &self.programs.objects.scatters
    }
}

impl Sampler {
    /// The objects of every scatter, from a window's first sample up to but not including its last.
    /// So windows that share their edges share no object.
    ///
    /// Time and memory grow with the area: see [`Scatter::per_square_metre`]. A sampler that drops
    /// detail stands them on its own ground, so a few at the edges of masks and water differ.
    pub fn objects(&mut self, window: &Window) -> Vec<Object> {
        let [column, row] = window.size().map(|count| count.saturating_sub(1));
        let corners = [window.position(0, 0), window.position(column, row)];

        let scatters = 0..self.terrain().scatters().len();
        scatters
            .flat_map(|scatter| self.objects_of(scatter, corners))
            .collect()
    }

    /// As [`Self::objects`] for one scatter, from the north-west corner of a rectangle up to its
    /// south-east one, each as (east, south).
    ///
    /// # Panics
    /// If there is no scatter of that index.
    pub fn objects_of(&mut self, scatter: usize, corners: [[f64; 2]; 2]) -> Vec<Object> {
        let all = self.terrain().programs.clone();
        let programs = &all.objects.each[scatter];
        let kind = &all.objects.scatters[scatter];

        let mut objects = Vec::new();
        for mut spots in kind.darts.within(corners) {
            let [mask] = self.at_spots(&programs.mask, &spots);
            let mut mask = mask.into_iter();
            spots.retain(|spot| mask.next().is_some_and(|mask| Scatter::fills(spot, mask)));

            let [room, heights] = self.at_spots(&programs.room_and_height, &spots);
            if self.is_stopped() {
                break;
            }
            let with_room = (0..spots.len()).filter(|&i| room[i] > 0.0);
            objects.extend(with_room.map(|i| kind.object(scatter, &spots[i], heights[i])));
        }
        objects
    }

    /// For each scatter, how thickly its objects stand over a window, from 0 to 1. It takes no
    /// longer for a vast window, so it suits forests that are too far away for single trees.
    pub fn densities(&mut self, window: &Window) -> Vec<Vec<f32>> {
        let all = self.terrain().programs.clone();
        self.over_window(&all.objects.densities, window)
    }

    fn at_spots<const N: usize>(&mut self, program: &Program, spots: &[Spot]) -> [Vec<f32>; N] {
        let places: Vec<_> = spots.iter().map(|spot| spot.place).collect();
        let outputs = self.at_places(program, &places);
        outputs
            .try_into()
            .expect("the program has that many outputs")
    }
}
