//! Streams as short straight pieces, sorted so that a sample finds those near it at once.

use std::array::from_fn;
use std::hint::select_unpredictable;

use super::channel::Channels;
use super::course::{Nearest, Place, Segment, cells_near, moved, offset};
use crate::endless::lattice::filters::{least, lerp, most};
use crate::endless::lattice::grid::{Cell, Grid, Rect};

/// How far beyond its banks a stream is seen, in cells.
pub(crate) const REACH: f32 = 1.5;
/// The pieces of one segment. At this many, a bend's corners are lost in the stream's own width.
const PIECES: usize = 4;
/// Where two pieces are about as near as each other, their heights blend over this share of a
/// stream's half-width, so that the bed has no step.
const BLEND: f32 = 0.35;

/// What a stream is at one point.
#[derive(Clone, Copy, Default)]
pub(crate) struct Section {
    pub surface: f32,
    pub half_width: f32,
    /// In km².
    pub area: f32,
}

impl Section {
    fn toward(self, other: Self, share: f32) -> Self {
        Self {
            surface: lerp(self.surface, other.surface, share),
            half_width: lerp(self.half_width, other.half_width, share),
            area: lerp(self.area, other.area, share),
        }
    }
}

struct Piece {
    start: Place,
    /// From its start to its end.
    line: [f32; 2],
    ends: [Section; 2],
}

impl Piece {
    #[inline(always)]
    fn banks<const N: usize>(&self, east: [f64; N], south: f64) -> Banks<N> {
        let mut banks = Banks::NONE;
        for (lane, east) in east.into_iter().enumerate() {
            let nearest = Nearest::new(self.line, offset(self.start, [east, south]));
            let section = self.ends[0].toward(self.ends[1], nearest.along);
            banks.outside[lane] = nearest.distance - section.half_width;
            banks.surface[lane] = section.surface;
            banks.half_width[lane] = section.half_width;
            banks.area[lane] = section.area;
        }
        banks
    }
}

/// A [`Bank`] for each of several places, laid out so that its loops compile to vectors.
#[derive(Clone, Copy)]
struct Banks<const N: usize> {
    outside: [f32; N],
    surface: [f32; N],
    half_width: [f32; N],
    area: [f32; N],
}

impl<const N: usize> Banks<N> {
    const NONE: Self = Self {
        outside: [f32::INFINITY; N],
        surface: [0.0; N],
        half_width: [0.0; N],
        area: [0.0; N],
    };

    #[inline(always)]
    fn nearer(&self, other: &Self) -> Self {
        let is_nearer: [bool; N] = from_fn(|lane| other.outside[lane] < self.outside[lane]);
        let choose = |own: [f32; N], other: [f32; N]| {
            from_fn(|lane| select_unpredictable(is_nearer[lane], other[lane], own[lane]))
        };
        Self {
            outside: choose(self.outside, other.outside),
            surface: choose(self.surface, other.surface),
            half_width: choose(self.half_width, other.half_width),
            area: choose(self.area, other.area),
        }
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> Bank {
        Bank {
            outside: self.outside[lane],
            section: Section {
                surface: self.surface[lane],
                half_width: self.half_width[lane],
                area: self.area[lane],
            },
        }
    }
}

/// The stream that is nearest to a place.
#[derive(Clone, Copy)]
pub(crate) struct Bank {
    /// How far the place lies outside the water, in metres. Within it, this is negative.
    pub outside: f32,
    pub section: Section,
}

pub(crate) struct Pieces {
    pieces: Vec<Piece>,
    /// For each bin of two by two cells, where its list in `near` ends. It starts where that of the
    /// bin before ends.
    ends: Grid<u32>,
    near: Vec<u32>,
    /// [`REACH`], in metres.
    reach: f32,
}

/// The points at which a segment is cut into pieces, with both its ends.
pub(crate) fn points(segment: &Segment, channels: &Channels) -> [(Place, Section); PIECES + 1] {
    from_fn(|point| {
        let t = point as f32 / PIECES as f32;
        let area = lerp(segment.from.area, segment.end_area, t).min(segment.end_area);
        let (place, surface) = match point {
            PIECES => (segment.to.place, segment.to.surface),
            _ => {
                let surface =
                    lerp(segment.from.surface, segment.to.surface, t).max(segment.to.surface);
                (moved(segment.from.place, segment.curve(t).offset), surface)
            }
        };
        (
            place,
            Section {
                surface,
                half_width: channels.half_width(area, place),
                area,
            },
        )
    })
}

impl Pieces {
    pub(crate) fn new<'a>(
        segments: impl Iterator<Item = &'a Segment>,
        channels: &Channels,
        spacing: f64,
        cells: Rect,
    ) -> Self {
        let rect = cells.coarser(2);
        let mut pieces = Vec::new();
        let mut entries = Vec::new();
        for segment in segments {
            for &[(start, first), (end, last)] in points(segment, channels).array_windows() {
                let near = cells_near(
                    start,
                    end,
                    spacing,
                    most(first.half_width, last.half_width) / spacing as f32 + REACH,
                );
                let bins = Rect::spanning(
                    near.first.map(|x| (x - 1) >> 1),
                    near.last().map(|x| x >> 1),
                );
                for bin in bins.overlap(&rect).cells() {
                    entries.push((rect.index(bin), pieces.len() as u32));
                }
                pieces.push(Piece {
                    start,
                    line: offset(start, end),
                    ends: [first, last],
                });
            }
        }

        // A counting sort. Each bin's end begins as its start, and moves on as its list fills.
        let mut ends = Grid::filled(rect, 0_u32);
        for &(bin, _) in &entries {
            ends[bin] += 1;
        }
        let mut start = 0;
        for end in &mut ends.values {
            start += std::mem::replace(end, start);
        }
        let mut near = vec![0; entries.len()];
        for (bin, piece) in entries {
            near[ends[bin] as usize] = piece;
            ends[bin] += 1;
        }

        Self {
            pieces,
            ends,
            near,
            reach: REACH * spacing as f32,
        }
    }

    /// The stream nearest to a place just south-east of `cell`, if one is within reach.
    #[inline]
    pub(crate) fn nearest(&self, cell: Cell, place: Place) -> Option<Bank> {
        let [bank] = self.nearest_to_each(cell, [place[0]], place[1]);
        bank
    }

    /// The same for places in a row.
    #[inline]
    pub(crate) fn nearest_to_each<const N: usize>(
        &self,
        cell: Cell,
        east: [f64; N],
        south: f64,
    ) -> [Option<Bank>; N] {
        let near = self.listed_for(cell);
        if near.is_empty() {
            return [None; N];
        }
        let banks = self.blend(near, east, south);
        from_fn(|lane| Some(banks.lane(lane)).filter(|bank| bank.outside < self.reach))
    }

    /// How far a place lies outside the streams that drain less than `area`, up to the reach.
    pub(crate) fn outside_lesser(&self, cell: Cell, place: Place, area: f32) -> f32 {
        let near = self
            .listed_for(cell)
            .iter()
            .map(|&it| &self.pieces[it as usize]);
        let lesser = near.filter(|piece| piece.ends[0].area < area);
        let outside = lesser.map(|piece| piece.banks([place[0]], place[1]).outside[0]);
        outside.fold(self.reach, least)
    }

    #[inline]
    pub(crate) fn has_any_near(&self, cell: Cell) -> bool {
        !self.listed_for(cell).is_empty()
    }

    #[inline]
    fn listed_for(&self, cell: Cell) -> &[u32] {
        let index = self.ends.rect.index([cell[0] >> 1, cell[1] >> 1]);
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.near[start as usize..self.ends[index] as usize]
    }

    fn blend<const N: usize>(&self, near: &[u32], east: [f64; N], south: f64) -> Banks<N> {
        let banks = |piece: u32| self.pieces[piece as usize].banks(east, south);

        // Each is worked out once, unless there are more than this many.
        let mut known = [[[0.0; N]; 2]; 16];
        let mut nearest = Banks::NONE;
        for (index, &piece) in near.iter().enumerate() {
            let other = banks(piece);
            if let Some(known) = known.get_mut(index) {
                *known = [other.outside, other.surface];
            }
            nearest = nearest.nearer(&other);
        }

        if nearest.outside.iter().all(|&outside| outside > self.reach) {
            return nearest;
        }

        // Offsets from the nearest are summed, so that level water stays level to the bit.
        let range: [f32; N] = from_fn(|lane| {
            let from_middle = nearest.half_width[lane] + most(nearest.outside[lane], 0.0);
            BLEND * most(from_middle, 1e-3)
        });
        let mut total = [0.0; N];
        let mut rise = [0.0; N];
        for (index, &piece) in near.iter().enumerate() {
            let [outside, surface] = known.get(index).copied().unwrap_or_else(|| {
                let other = banks(piece);
                [other.outside, other.surface]
            });
            for lane in 0..N {
                let farness = (outside[lane] - nearest.outside[lane]) / range[lane];
                let closeness = most(1.0 - farness, 0.0);
                let weight = closeness * closeness;
                total[lane] += weight;
                rise[lane] += weight * (surface[lane] - nearest.surface[lane]);
            }
        }

        nearest.surface = from_fn(|lane| nearest.surface[lane] + rise[lane] / total[lane]);
        nearest
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.pieces.as_slice()) + self.ends.bytes() + size_of_val(self.near.as_slice())
    }
}
