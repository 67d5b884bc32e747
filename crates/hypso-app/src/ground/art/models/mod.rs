//! The models of a terrain's objects.
//!
//! Each is one or more `shape`s: `plants` with their `foliage`, a `boulder`, or those of a
//! `gltf_file`. Its `views` stand in for it at a distance.

mod boulder;
mod foliage;
mod gltf_file;
mod plants;
mod shape;
mod views;

use bevy::camera::primitives::Aabb;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use hypso_terrain::{Model as Kind, Terrain};

use super::files::Files;
use super::picture::{Picture, texture_array};
use shape::Shape;
use views::Views;

/// As sRGB, where the config has no steep ground or earth to match.
const ROCK_COLOR: [u8; 3] = [128, 118, 106];
/// In metres. It keeps a flat or a thin model from having no size.
const LEAST_HALF_SIZE: f32 = 0.01;

/// All that decides a model.
#[derive(PartialEq)]
pub(super) struct ModelSource {
    kind: Kind,
    stand_in: Kind,
    /// As sRGB.
    rock_color: Option<[u8; 3]>,
    /// Whether it is a shrub, in a land that is seldom green.
    is_dry: bool,
}

impl ModelSource {
    pub(super) fn all_of(terrain: &Terrain) -> Vec<Self> {
        let colors = &terrain.config().terrain().colors;
        let steep = colors.steep.as_ref().map(|steep| steep.color);
        let rock_color = steep.or_else(|| earth_color(&colors.ramp));
        let greens = colors
            .ramp
            .iter()
            .filter(|(_, [red, green, _])| green > red);
        let is_dry = 4 * greens.count() < colors.ramp.len();

        let sources = terrain.scatters().iter().map(|scatter| Self {
            kind: scatter.model.clone(),
            stand_in: scatter.likeness.clone(),
            rock_color: rock_color.filter(|_| scatter.likeness == Kind::Rock),
            is_dry: is_dry && scatter.likeness == Kind::Shrub,
        });
        sources.collect()
    }

    /// `None` if it is built in. An error is a whole message.
    pub(super) fn read_file(&self, files: &mut Files) -> Option<Result<Vec<Shape>, String>> {
        let Kind::File(path) = &self.kind else {
            return None;
        };
        let explain = |cause| format!("cannot read {}: {cause}", path.display());
        Some(gltf_file::read(path, files).map_err(explain))
    }

    fn built_in(&self) -> Shape {
        match self.stand_in {
            Kind::Conifer => plants::conifer(),
            Kind::Palm => plants::palm(),
            Kind::Shrub => plants::shrub(self.is_dry),
            Kind::Rock => boulder::boulder(self.rock_color.unwrap_or(ROCK_COLOR)),
            _ => plants::broadleaf(),
        }
    }
}

/// An upright cylinder round a model, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::ground) struct Bounds {
    pub radius: f32,
    pub half_height: f32,
    /// Its height above the model's foot.
    pub middle: f32,
}

impl Bounds {
    fn round(shapes: &[Shape]) -> Self {
        let mut radius = LEAST_HALF_SIZE;
        let mut low = f32::MAX;
        let mut high = f32::MIN;
        for vertex in shapes.iter().flat_map(|shape| &shape.vertices) {
            radius = radius.max(vertex.position.xz().length());
            low = low.min(vertex.position.y);
            high = high.max(vertex.position.y);
        }

        Self {
            radius,
            half_height: LEAST_HALF_SIZE.max((high - low) / 2.0),
            middle: low.midpoint(high),
        }
    }

    pub(in crate::ground) fn to_aabb(self) -> Aabb {
        Aabb {
            center: self.middle * Vec3A::Y,
            half_extents: Vec3A::new(self.radius, self.half_height, self.radius),
        }
    }

    /// The width of a square that looks as large.
    pub(in crate::ground) fn size(self) -> f32 {
        2.0 * (self.radius * self.half_height).sqrt()
    }
}

/// A model that is ready to draw.
pub(in crate::ground) struct Model {
    /// Each mesh, with its texture.
    pub parts: Vec<(Handle<Mesh>, Handle<Image>)>,
    pub triangles: usize,
    pub bounds: Bounds,
    /// The two pictures of its views.
    pub view_colors: Handle<Image>,
    pub view_normals: Handle<Image>,
    /// As sRGB.
    pub mean_color: [u8; 3],
    /// Whether its objects differ in colour, and let light through.
    pub is_plant: bool,
    /// Whether they may lean and sink, each in its own way. A file's model is left as it was made.
    pub is_built_in: bool,
}

impl Model {
    pub(super) fn load(source: &ModelSource, files: &mut Files, server: &AssetServer) -> Self {
        let read = source.read_file(files);
        if let (Some(Err(message)), Kind::File(path)) = (&read, &source.kind) {
            files.report(
                path,
                format!("{message}. A {:?} stands in", source.stand_in),
            );
        }
        let from_file = read.and_then(Result::ok);
        let is_built_in = from_file.is_none();
        let shapes = from_file.unwrap_or_else(|| vec![source.built_in()]);

        let bounds = Bounds::round(&shapes);
        let views = Views::draw(&shapes, bounds);
        let add = |picture: &Picture, format| {
            server.add(texture_array(std::slice::from_ref(picture), format))
        };
        let part = |shape: &Shape| {
            let texture = add(&shape.texture, TextureFormat::Rgba8UnormSrgb);
            (server.add(shape.mesh()), texture)
        };

        Self {
            parts: shapes.iter().map(part).collect(),
            triangles: shapes.iter().map(|shape| shape.indices.len() / 3).sum(),
            bounds,
            view_colors: add(&views.colors, TextureFormat::Rgba8UnormSrgb),
            view_normals: add(&views.normals, TextureFormat::Rgba8Unorm),
            mean_color: views.colors.mean_color(),
            is_plant: is_built_in && source.stand_in != Kind::Rock,
            is_built_in,
        }
    }
}

/// The middle one in brightness of a ramp's colours that are not green.
fn earth_color(ramp: &[(f64, [u8; 3])]) -> Option<[u8; 3]> {
    let colors = ramp.iter().map(|&(_, color)| color);
    let mut earths: Vec<_> = colors.filter(|[red, green, _]| red > green).collect();
    earths.sort_by_key(|&[_, green, _]| green);
    earths.get(earths.len().saturating_sub(1) / 2).copied()
}
