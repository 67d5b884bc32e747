//! Checking the numbers of placed layers, which needs no ground.

use hypso_config::Span;
use hypso_config::schema::{Layer, Place, Waypoint, layers};

use super::super::compiler::{Compiler, Compiling, MAX_WARNINGS, SeedUse};
use crate::math::geometry::distance;
use crate::placed::{Course, LakePlan, Plan, RiverPlan, RoadPlan, SitePlan, usual_river_depth};

/// Of one road or river from point to point, of all together, and of a site's outline, in metres.
/// They bound the time and memory of surveys, and keep f32 exact to a centimetre.
const MAX_LENGTH: f64 = 200e3;
const MAX_TOTAL_LENGTH: f64 = 5000e3;
/// Of all roads, rivers and sites.
const MAX_POINTS: usize = 100_000;
/// The legs of all roads that find their route.
const MAX_ROUTED_LEGS: usize = 1000;
/// A route may be this many times as long as the straight way, to meet its fixed heights.
const MOST_WINDING: f64 = 8.0;
/// A lake is this share of its radius deep, unless it says.
const USUAL_LAKE_DEPTH: f64 = 1.0 / 25.0;
/// Stands for a number that is left out, among [`Planned::numbers`].
const LEFT_OUT: f64 = f64::INFINITY;

pub(super) struct Planned {
    pub plan: Plan,
    /// All that the plan was made from.
    pub numbers: Vec<f64>,
    pub seed: u64,
}

/// Of the placed layers so far. Those that are off count too, since they are checked.
#[derive(Default)]
pub(in crate::compile) struct PlacedTotals {
    points: usize,
    /// In metres.
    length: f64,
}

impl Compiler<'_> {
    pub(super) fn plan(&mut self, layer: &Layer) -> Compiling<Planned> {
        self.add_to_totals(layer)?;

        match layer {
            Layer::Road(road) => self.plan_road(road),
            Layer::River(river) => self.plan_river(river),
            Layer::Lake(lake) => Ok(self.plan_lake(lake)),
            Layer::Flatten(site) => self.plan_site(site),
            _ => unreachable!("only placed layers have plans"),
        }
    }

    fn add_to_totals(&mut self, layer: &Layer) -> Compiling<()> {
        let (points, length) = match layer {
            Layer::Road(road) => (
                road.points.len(),
                self.line_length(&road.points, &road.place)?,
            ),
            Layer::River(river) => (
                river.points.len(),
                self.line_length(&river.points, &river.place)?,
            ),
            Layer::Flatten(site) => (site.points.as_ref().map_or(0, Vec::len), 0.0),
            _ => return Ok(()),
        };
        self.placed_totals.points += points;
        self.placed_totals.length += length;

        let message = if self.placed_totals.length > MAX_TOTAL_LENGTH {
            let most = MAX_TOTAL_LENGTH / 1e3;
            format!("a config may have {most} km of roads and rivers")
        } else if self.placed_totals.points > MAX_POINTS {
            format!("a config's roads, rivers and sites may have {MAX_POINTS} points in all")
        } else {
            return Ok(());
        };
        self.mistakes.is_over_limit = true;
        Err(self.error(layer.place().whole(), message))
    }

    pub(super) fn check_routed_legs(&self, planned: &Planned, span: Span) -> Compiling<()> {
        let plans = self.placed.iter().map(|layer| &layer.plan);
        let legs = plans.chain([&planned.plan]).map(|plan| match plan {
            Plan::Road(road) if road.finds_route => road.points.len() - 1,
            _ => 0,
        });
        if legs.sum::<usize>() > MAX_ROUTED_LEGS {
            let message =
                format!("roads may find their route between {MAX_ROUTED_LEGS} pairs of points");
            return Err(self.error(span, message));
        }
        Ok(())
    }

    /// Of a lake that cannot meet earlier water at one level.
    pub(super) fn warn_of_clashes(&mut self, plan: &Plan, span: Span) {
        let Plan::Lake(lake) = plan else {
            return;
        };
        let from_middle = |[x, z]: [f64; 2]| distance(lake.center, x, z);

        let clash =
            self.placed.iter().find_map(|earlier| match &earlier.plan {
                Plan::Lake(other) => (from_middle(other.center) < lake.radius + other.radius
                    && (lake.level.is_none() || lake.level != other.level))
                    .then_some((
                        span,
                        "this lake overlaps an earlier one",
                        "give both one `level`",
                    )),
                Plan::River(river) => {
                    let mut points = river.points.iter();
                    points.any(|point| from_middle(point.place) < lake.radius).then_some((
                    earlier.span,
                    "this river comes before a lake that it meets, so it cannot know its level",
                    "put the `Lake` first",
                ))
                }
                _ => None,
            });

        if let Some((span, message, help)) = clash
            && self.file_warnings.len() < MAX_WARNINGS
        {
            let warning = self.error(span, message).warning();
            self.file_warnings.push(warning.with_help(help.to_owned()));
        }
    }

    fn plan_road(&self, road: &layers::Road) -> Compiling<Planned> {
        let plan = RoadPlan {
            points: road.points.clone(),
            width: road.width,
            grade: rise(road.max_slope),
            bank: rise(road.bank),
            finds_route: road.route,
        };
        self.check_climbs(&plan, road)?;

        let keys = [road.width, road.max_slope, road.bank, road.route.into()];
        Ok(Planned {
            plan: Plan::Road(plan),
            numbers: with_points(&keys, &road.points),
            seed: 0,
        })
    }

    fn check_climbs(&self, plan: &RoadPlan, road: &layers::Road) -> Compiling<()> {
        let stretches = fixed_stretches(&road.points);
        if stretches.is_empty() {
            return Ok(());
        }
        let course = plan.direct_course().expect("the road has a length");

        for stretch in stretches {
            let [(first, from), (last, to)] = stretch;
            let length = course.length_between(first, last);
            let longest = if road.route {
                MOST_WINDING * length
            } else {
                length
            };

            let climb = (to - from).abs();
            if climb <= plan.grade * longest * (1.0 + 1e-9) {
                continue;
            }

            let way = if to > from { "climb" } else { "fall" };
            let message = format!(
                "{}, the road must {way} {climb:.1} m in {length:.0} m, and at a `max_slope` of {}° \
                 that takes {:.0} m",
                named(stretch, &road.points),
                road.max_slope,
                climb / plan.grade,
            );
            let slope = (libm::atan2(climb, longest).to_degrees() * 10.0).ceil() / 10.0;
            let other = if road.route {
                "move the points apart"
            } else {
                "let it wind with `route: true`"
            };
            let help = format!("change a height, {other}, or allow {slope}°");
            return Err(self.error(road.place.of("points"), message).with_help(help));
        }
        Ok(())
    }

    fn plan_river(&self, river: &layers::River) -> Compiling<Planned> {
        for stretch in fixed_stretches(&river.points) {
            let [(_, from), (_, to)] = stretch;
            if to > from {
                let stretch = named(stretch, &river.points);
                let message = format!("{stretch}, the river would have to rise {} m", to - from);
                let help = "its points run from its source to its mouth".to_owned();
                return Err(self
                    .error(river.place.of("points"), message)
                    .with_help(help));
            }
        }

        let plan = RiverPlan {
            points: river.points.clone(),
            width: river.width,
            depth: river.depth.unwrap_or(usual_river_depth(river.width)),
            meander: river.meander,
            bank: rise(river.bank),
            sea_level: self.terrain.sea_level,
            seed: self.seed(river.seed, SeedUse::Meanders),
        };
        let keys = [river.width, plan.depth, river.meander, river.bank];
        Ok(Planned {
            numbers: with_points(&keys, &river.points),
            seed: plan.seed,
            plan: Plan::River(plan),
        })
    }

    fn plan_lake(&self, lake: &layers::Lake) -> Planned {
        let plan = LakePlan {
            center: lake.center,
            radius: lake.radius,
            level: lake.level,
            depth: lake.depth.unwrap_or(USUAL_LAKE_DEPTH * lake.radius),
            bays: lake.bays,
            bank: rise(lake.bank),
            seed: self.seed(lake.seed, SeedUse::Bays),
        };

        let ([east, south], level) = (lake.center, lake.level.unwrap_or(LEFT_OUT));
        Planned {
            numbers: vec![
                east,
                south,
                lake.radius,
                level,
                plan.depth,
                lake.bays,
                lake.bank,
            ],
            seed: plan.seed,
            plan: Plan::Lake(plan),
        }
    }

    fn plan_site(&self, site: &layers::Flatten) -> Compiling<Planned> {
        let corners = site.points.as_deref().unwrap_or_default();
        let is_far = |&[x, z]: &[f64; 2]| distance(corners[0], x, z) > MAX_LENGTH;
        if corners.iter().any(is_far) {
            let message = format!("a site may be {} km across", MAX_LENGTH / 1e3);
            return Err(self.error(site.place.of("points"), message));
        }

        let mut numbers = vec![site.center[0], site.center[1], site.radius];
        numbers.extend([site.height, site.falloff].map(|key| key.unwrap_or(LEFT_OUT)));
        numbers.extend(corners.as_flattened());
        Ok(Planned {
            plan: Plan::Site(SitePlan {
                center: site.center,
                radius: site.radius,
                corners: site.points.clone(),
                height: site.height,
                falloff: site.falloff,
            }),
            numbers,
            seed: 0,
        })
    }

    fn line_length(&self, points: &[Waypoint], place: &Place) -> Compiling<f64> {
        let length = Course::directly(points);
        let message = if length > MAX_LENGTH {
            let (most, own) = (MAX_LENGTH / 1e3, length / 1e3);
            format!("a road or a river may be {most} km long, and this is {own:.0} km")
        } else if !Course::has_length(points) {
            "these points are all in one place".to_owned()
        } else {
            return Ok(length);
        };
        Err(self.error(place.of("points"), message))
    }
}

fn rise(degrees: f64) -> f64 {
    libm::tan(degrees.to_radians())
}

fn with_points(keys: &[f64], points: &[Waypoint]) -> Vec<f64> {
    let numbers = |point: &Waypoint| {
        [
            point.place[0],
            point.place[1],
            point.height.unwrap_or(LEFT_OUT),
        ]
    };
    keys.iter()
        .copied()
        .chain(points.iter().flat_map(numbers))
        .collect()
}

/// From each point that has a height to the next such: their indices and heights.
fn fixed_stretches(points: &[Waypoint]) -> Vec<[(usize, f64); 2]> {
    let fixed = points.iter().enumerate();
    let fixed = fixed.filter_map(|(index, point)| Some((index, point.height?)));
    fixed.collect::<Vec<_>>().array_windows().copied().collect()
}

fn named(stretch: [(usize, f64); 2], points: &[Waypoint]) -> String {
    let [first, last] = stretch.map(|(index, height)| {
        let [east, south] = points[index].place;
        format!("point {} ({east}, {south}, {height})", index + 1)
    });
    format!("from {first} to {last}")
}
