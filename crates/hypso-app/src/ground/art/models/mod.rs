//! The models of a terrain's objects.
//!
//! Each is one or more `shape`s: those of a `gltf_file`, or one of the `plants` or a `boulder`,
//! which come in several forms. Its `views` stand in for it at a distance.

mod boulder;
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
use plants::Species;
use shape::Shape;
use views::Views;

/// Of each built-in model.
const FORMS: usize = 4;
/// As sRGB, where the config has no steep ground or earth to match.
const ROCK_COLOR: [u8; 3] = [128, 118, 106];
/// In metres. It keeps a flat or a thin model from having no size.
const LEAST_HALF_SIZE: f32 = 0.01;

/// All that decides a model.
#[derive(PartialEq)]
pub(super) struct ModelSource {
    kind: Kind,
    stand_in: Kind,
    built_in: BuiltIn,
}

#[derive(Clone, Copy, PartialEq)]
enum BuiltIn {
    Plant(Species),
    /// Its colour as sRGB, and whether the land is green enough for moss.
    Rock([u8; 3], bool),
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
        let is_green = 4 * greens.count() >= colors.ramp.len();
        let rock = BuiltIn::Rock(rock_color.unwrap_or(ROCK_COLOR), is_green);

        let sources = terrain.scatters().iter().map(|scatter| Self {
            kind: scatter.model.clone(),
            stand_in: scatter.likeness.clone(),
            built_in: Species::of(&scatter.likeness, &scatter.name, is_green)
                .map_or(rock, BuiltIn::Plant),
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

    fn built_in(&self) -> [Shape; FORMS] {
        match self.built_in {
            BuiltIn::Plant(species) => species.grow(),
            BuiltIn::Rock(color, is_mossy) => boulder::boulders(color, is_mossy),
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
    fn round<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Self {
        let mut radius = LEAST_HALF_SIZE;
        let mut low = f32::MAX;
        let mut high = f32::MIN;
        for vertex in shapes.into_iter().flat_map(|shape| &shape.vertices) {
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
    /// The meshes of each form's parts.
    pub forms: Vec<Vec<Handle<Mesh>>>,
    /// That of each part, which all the forms share.
    pub textures: Vec<Handle<Image>>,
    /// Of a form, on average.
    pub triangles: usize,
    /// Round all the forms.
    pub bounds: Bounds,
    /// The two pictures of its views, with a layer for each form.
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
        let forms = match from_file {
            Some(parts) => vec![parts],
            None => source.built_in().map(|shape| vec![shape]).into(),
        };

        let shapes = || forms.iter().flatten();
        let bounds = Bounds::round(shapes());
        let views = forms.iter().map(|parts| Views::draw(parts, bounds));
        let (colors, normals): (Vec<_>, Vec<_>) = views.map(|it| (it.colors, it.normals)).unzip();

        let add = |layers: &[Picture], format| server.add(texture_array(layers, format));
        let texture = |part: &Shape| add(&part.textures, TextureFormat::Rgba8UnormSrgb);
        let meshes = |parts: &Vec<Shape>| parts.iter().map(|it| server.add(it.mesh())).collect();

        Self {
            forms: forms.iter().map(meshes).collect(),
            textures: forms[0].iter().map(texture).collect(),
            triangles: shapes().map(|shape| shape.indices.len() / 3).sum::<usize>() / forms.len(),
            bounds,
            view_colors: add(&colors, TextureFormat::Rgba8UnormSrgb),
            view_normals: add(&normals, TextureFormat::Rgba8Unorm),
            mean_color: colors[0].mean_color(),
            is_plant: is_built_in && source.stand_in != Kind::Rock,
            is_built_in,
        }
    }
}

/// The mean of a ramp's colours that are not green.
fn earth_color(ramp: &[(f64, [u8; 3])]) -> Option<[u8; 3]> {
    let colors = ramp.iter().map(|&(_, color)| color);
    let earths: Vec<_> = colors.filter(|[red, green, _]| red > green).collect();
    let sum = |part: usize| earths.iter().map(|it| usize::from(it[part])).sum::<usize>();
    (!earths.is_empty()).then(|| [0, 1, 2].map(|part| (sum(part) / earths.len()) as u8))
}
