//! Streams as short straight pieces, sorted so that a sample finds those near it at once.

use super::course::{Nearest, Place, Segment, cells_near, moved, offset};
use crate::endless::lattice::filters::lerp;
use crate::endless::lattice::grid::{Cell, Grid, Rect};
use crate::endless::laws::Laws;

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
    fn bank(&self, place: Place) -> Bank {
        let nearest = Nearest::new(self.line, offset(self.start, place));
        let section = self.ends[0].toward(self.ends[1], nearest.along);
        Bank {
            outside: nearest.distance - section.half_width,
            section,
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
pub(crate) fn points(segment: &Segment, laws: &Laws) -> [(Place, Section); PIECES + 1] {
    std::array::from_fn(|point| {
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
                half_width: laws.half_width(area),
                area,
            },
        )
    })
}

impl Pieces {
    pub(crate) fn new<'a>(
        segments: impl Iterator<Item = &'a Segment>,
        laws: &Laws,
        spacing: f64,
        cells: Rect,
    ) -> Self {
        let rect = cells.coarser(2);
        let mut pieces = Vec::new();
        let mut entries = Vec::new();
        for segment in segments {
            for &[(start, first), (end, last)] in points(segment, laws).array_windows() {
                let near = cells_near(
                    start,
                    end,
                    spacing,
                    last.half_width / spacing as f32 + REACH,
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
        let near = self.listed_for(cell);
        if near.is_empty() {
            None
        } else {
            Some(self.blend(near, place)).filter(|bank| bank.outside < self.reach)
        }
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

    fn blend(&self, near: &[u32], place: Place) -> Bank {
        let bank = |&piece: &u32| self.pieces[piece as usize].bank(place);

        // Each is worked out once, unless there are more than this many.
        let mut known = [[0.0; 2]; 32];
        let mut nearest = bank(&near[0]);
        known[0] = [nearest.outside, nearest.section.surface];
        for (index, piece) in near.iter().enumerate().skip(1) {
            let other = bank(piece);
            if let Some(known) = known.get_mut(index) {
                *known = [other.outside, other.section.surface];
            }
            if other.outside < nearest.outside {
                nearest = other;
            }
        }

        if nearest.outside > self.reach {
            return nearest;
        }

        // Offsets from the nearest are summed, so that level water stays level to the bit.
        let range = BLEND * (nearest.section.half_width + nearest.outside.max(0.0)).max(1e-3);
        let mut total = 0.0;
        let mut rise = 0.0;
        let rest = near.iter().skip(known.len()).map(bank);
        let rest = rest.map(|other| [other.outside, other.section.surface]);
        for [outside, surface] in known.into_iter().take(near.len()).chain(rest) {
            let closeness = (1.0 - (outside - nearest.outside) / range).max(0.0);
            let weight = closeness * closeness;
            total += weight;
            rise += weight * (surface - nearest.section.surface);
        }

        let surface = nearest.section.surface + rise / total;
        Bank {
            section: Section {
                surface,
                ..nearest.section
            },
            ..nearest
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.pieces.as_slice()) + self.ends.bytes() + size_of_val(self.near.as_slice())
    }
}
