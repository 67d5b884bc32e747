//! Guessing which name was meant.

/// The Jaro-Winkler likeness, in 0..1, above which one name is taken for a slip of another. A wrong
/// or swapped letter in a short name scores over 0.8.
const LEAST_LIKENESS: f64 = 0.78;

/// A comparison takes the product of the two lengths, so both are bounded.
const MAX_TYPED_CHARACTERS: usize = 64;
const NAME_BYTES_LIMIT: usize = 256;
/// So is their number, which a config chooses.
const MAX_COMPARED: usize = 2000;

/// A list of a config's own names stops after so many.
const MAX_LISTED: usize = 50;

/// The first thing that `name` has a part of, whatever its case. A thing's parts stand between spaces.
#[doc(hidden)]
pub fn suggested_by<'a, T>(
    name: &str,
    things: impl IntoIterator<Item = (T, &'a str)>,
) -> Option<T> {
    let name = name.to_lowercase();
    let fits = |parts: &str| parts.split(' ').any(|part| name.contains(part));
    let found = things.into_iter().find(|(_, parts)| fits(parts));
    found.map(|(thing, _)| thing)
}

/// The name that `typed` is most likely a slip for, if any is close.
#[doc(hidden)]
pub fn nearest_name<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed
        .chars()
        .take(MAX_TYPED_CHARACTERS)
        .flat_map(char::to_lowercase)
        .collect();
    let likeness = |name: &str| strsim::jaro_winkler(&typed, &name.to_lowercase());

    names
        .into_iter()
        .take(MAX_COMPARED)
        .filter(|name| name.len() < NAME_BYTES_LIMIT)
        .filter(|name| likeness(name) > LEAST_LIKENESS)
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// The help for a param that a config lacks: the nearest of its `names`, and all of them.
pub(crate) fn known_params(typed: &str, names: &[&str]) -> String {
    if names.is_empty() {
        return format!("it has none; declare one at the top, as in `params: {{{typed:?}: 100}}`");
    }

    let listed = names.iter().take(MAX_LISTED);
    let quoted: Vec<_> = listed.map(|name| format!("{name:?}")).collect();
    let all = match names.len().saturating_sub(MAX_LISTED) {
        0 => format!("its params are {}", quoted.join(", ")),
        more => format!("its params are {} and {more} more", quoted.join(", ")),
    };

    match nearest_name(typed, names.iter().copied()) {
        Some(name) => format!("did you mean {name:?}? {all}"),
        None => all,
    }
}

/// "Did you mean", or else the whole list.
pub(crate) fn suggest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str> + Clone) -> String {
    if let Some(name) = nearest_name(typed, names.clone()) {
        return format!("did you mean `{name}`?");
    }

    let quoted: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    format!("choose from {}", quoted.join(", "))
}
