// The plane that patterns are laid in: the one that the ground faces most, so that none stretches.

#define_import_path hypso::planes

struct Plane {
    along: vec3<f32>,
    down: vec3<f32>,
}

fn plane_for(normal: vec3<f32>) -> Plane {
    let facing = abs(normal);
    let is_wall = max(facing.x, facing.z) > 1.1 * facing.y;
    let along = select(vec3(1.0, 0.0, 0.0), vec3(0.0, 0.0, 1.0), is_wall && facing.x > facing.z);
    return Plane(along, select(vec3(0.0, 0.0, 1.0), vec3(0.0, -1.0, 0.0), is_wall));
}

fn in_plane(plane: Plane, position: vec3<f32>) -> vec2<f32> {
    return vec2(dot(position, plane.along), dot(position, plane.down));
}

fn tilted(normal: vec3<f32>, plane: Plane, slope: vec2<f32>) -> vec3<f32> {
    let rise = slope.x * plane.along + slope.y * plane.down;
    return normalize(normal - rise + normal * dot(normal, rise));
}
