//! Coordinate systems as text: both versions of well-known text, and ArcInfo's older lines.

use super::crs::Crs;
use super::projection::Projection;
use super::units;
use crate::text;

const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEODCRS"];
const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS"];
const UNIT: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

/// Parts of the names of projections for world and polar maps.
const STRETCHED: &[&str] = &[
    "aitoff",
    "behrmann",
    "cylindricalequalarea",
    "eckert",
    "equalearth",
    "gall",
    "geostationary",
    "gnomonic",
    "goode",
    "grinten",
    "miller",
    "mollweide",
    "naturalearth",
    "northpole",
    "orthographic",
    "polarstereographic",
    "robinson",
    "sinusoidal",
    "southpole",
    "winkel",
];

/// The system, and the part of the text that leaves its heights out.
pub(super) fn parse(text: &str) -> Option<(Crs, Option<&str>)> {
    let whole = Node::holding(text);

    let (crs, node) = if let Some(node) = whole.find(PROJECTED) {
        let unit = node.unit()?;
        (Crs::unnamed(projection(node, unit), unit), node)
    } else if let Some(node) = whole.find(GEOGRAPHIC) {
        let degrees = node.unit()?.to_degrees();
        (Crs::unnamed(Projection::Degrees, degrees), node)
    } else {
        return Some((parse_arc_info(text)?, None));
    };

    let crs = Crs {
        height_unit: whole.find(VERTICAL).and_then(Node::unit),
        measures_depth: whole.find(VERTICAL).is_some_and(Node::points_down),
        epsg_code: node.epsg_code(),
        ..crs
    };
    Some((crs, Some(node.text)))
}

fn projection(system: Node<'_>, unit: f64) -> Projection {
    let method = system.find(&["PROJECTION", "METHOD"]);
    let method = method.map_or(String::new(), Node::name);
    let true_latitude = system.parameter("standardparallel").unwrap_or(0.0);

    let is_web = ["pseudomercator", "webmercator", "auxiliarysphere"]
        .iter()
        .any(|name| method.contains(name) || system.name().contains(name));
    if is_web {
        Projection::WebMercator
    } else if method.starts_with("mercator") {
        let scale = system.parameter("scalefactor").unwrap_or(1.0);
        let false_northing = system.parameter("falsenorthing").unwrap_or(0.0) * unit;
        Projection::mercator(true_latitude, scale, false_northing)
    } else if ["equirectangular", "equidistantcylindrical", "platecarree"].contains(&&*method) {
        Projection::equirectangular(true_latitude)
    } else if STRETCHED.iter().any(|name| method.contains(name)) {
        Projection::Stretched
    } else {
        Projection::TrueToScale
    }
}

/// Lines such as `Projection GEOGRAPHIC` and `Zunits FEET`.
fn parse_arc_info(text: &str) -> Option<Crs> {
    let value = |key: &str| {
        let mut words = text.split_whitespace();
        words.find(|word| word.eq_ignore_ascii_case(key))?;
        words.next()
    };

    let crs = if value("projection")?.eq_ignore_ascii_case("geographic") {
        Crs::unnamed(Projection::Degrees, 1.0)
    } else {
        Crs::unnamed(Projection::TrueToScale, units::named(value("units")?)?)
    };
    let height_unit = value("zunits").and_then(units::named);
    Some(Crs { height_unit, ..crs })
}

/// `KEYWORD[contents]`
#[derive(Clone, Copy)]
struct Node<'a> {
    text: &'a str,
    keyword: &'a str,
    contents: &'a str,
}

impl<'a> Node<'a> {
    /// Real systems nest half as deep. It bounds the work.
    const MAX_DEPTH: usize = 12;

    fn holding(contents: &'a str) -> Self {
        Self {
            text: contents,
            keyword: "",
            contents,
        }
    }

    fn parse(text: &'a str) -> Option<Self> {
        let (keyword, rest) = text.split_once('[')?;
        let (contents, _) = rest.rsplit_once(']')?;
        Some(Self {
            text: &text[..keyword.len() + contents.len() + "[]".len()],
            keyword: keyword.trim(),
            contents,
        })
    }

    /// What lies between its own commas.
    fn parts(self) -> impl Iterator<Item = &'a str> {
        let mut depth = 0i64;
        let mut is_quoted = false;

        let is_own_comma = move |character| {
            match character {
                '"' => is_quoted = !is_quoted,
                '[' if !is_quoted => depth += 1,
                ']' if !is_quoted => depth -= 1,
                _ => {}
            }
            character == ',' && depth == 0 && !is_quoted
        };
        self.contents.split(is_own_comma).map(str::trim)
    }

    fn children(self) -> impl Iterator<Item = Self> {
        self.parts().filter_map(Self::parse)
    }

    fn is(self, keywords: &[&str]) -> bool {
        keywords
            .iter()
            .any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    fn child(self, keywords: &[&str]) -> Option<Self> {
        self.children().find(|child| child.is(keywords))
    }

    /// One of the least deep of its descendants that have one of these keywords.
    fn find(self, keywords: &[&str]) -> Option<Self> {
        self.descendants().find(|node| node.is(keywords))
    }

    fn descendants(self) -> impl Iterator<Item = Self> {
        let next_level =
            |level: &Vec<Self>| Some(level.iter().flat_map(|node| node.children()).collect());
        std::iter::successors(Some(vec![self]), next_level)
            .take(Self::MAX_DEPTH)
            .flatten()
    }

    /// In lower case, and with its letters alone, as dialects differ in the rest.
    fn name(self) -> String {
        let mut name = self.parts().next().unwrap_or("").to_lowercase();
        name.retain(char::is_alphabetic);
        name
    }

    /// What follows its name.
    fn value(self) -> Option<f64> {
        text::number(self.parts().nth(1)?.trim_matches('"'))
    }

    /// In metres or radians.
    fn unit(self) -> Option<f64> {
        let of_axis = || self.child(&["AXIS"])?.child(UNIT);
        self.child(UNIT).or_else(of_axis)?.value()
    }

    /// Of a vertical system. Esri's dialect has a parameter in place of an axis.
    fn points_down(self) -> bool {
        let direction = self.child(&["AXIS"]).and_then(|axis| axis.parts().nth(1));
        direction.is_some_and(|direction| direction.eq_ignore_ascii_case("down"))
            || self.parameter("direction").is_some_and(|sign| sign < 0.0)
    }

    fn parameter(self, name: &str) -> Option<f64> {
        let is_wanted = |node: &Self| node.is(&["PARAMETER"]) && node.name().contains(name);
        self.descendants().find(is_wanted)?.value()
    }

    fn epsg_code(self) -> Option<u16> {
        let authority = self.child(&["AUTHORITY", "ID"])?;
        let code = authority.value().filter(|_| authority.name() == "epsg")?;
        u16::try_from(code as i64).ok()
    }
}
