//! The `Strokes` field.

use hypso_config::schema::{Stroke, fields};

use super::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;
use crate::op::{Exact, Op, StrokeSpec, StrokesOp};

/// So many points take as long to compile as one field.
const POINTS_A_VISIT: usize = 4;

impl Compiler<'_> {
    pub(super) fn strokes(&mut self, field: &fields::Strokes, scope: Scope) -> Compiling<Id> {
        let under = self.field(&field.of, scope)?;

        let points: usize = field.strokes.iter().map(|it| it.points.len()).sum();
        self.spend(points / POINTS_A_VISIT, field.place.whole())?;

        let strokes = StrokesOp::new(field.strokes.iter().map(spec).collect());
        Ok(self.graph.add(Op::Strokes(strokes), &[scope.at, under]))
    }
}

fn spec(stroke: &Stroke) -> StrokeSpec {
    StrokeSpec {
        points: stroke.points.iter().copied().map(Exact).collect(),
        radius: Exact(stroke.radius),
        add: Exact(stroke.add),
        toward: stroke.toward.map(Exact),
        opacity: Exact(stroke.opacity),
    }
}
