//! The config's named `fields`.

use hypso_config::schema::{Field, fields};
use hypso_config::{Diagnostic, Span, nearest_name};

use super::compiler::{Compiler, Compiling, MAX_WARNINGS, NamedField, NamedUse, Scope};
use crate::graph::Id;
use crate::op::Exact;

impl<'a> Compiler<'a> {
    pub(super) fn named_field(&mut self, typed: &str, span: Span, scope: Scope) -> Compiling<Id> {
        let Some(&named) = self.named.get(&(span.part(), typed.to_lowercase())) else {
            return Err(self.unknown_name(typed, span));
        };
        let NamedField { name, field } = named;
        let place = field.place().whole();

        let open = &self.nesting.names;
        if let Some(first) = open.iter().position(|open| std::ptr::eq(open.field, field)) {
            let chain: Vec<_> = open[first..].iter().map(|open| open.name).collect();
            let message = format!(
                "these fields form a cycle: {} -> {name}",
                chain.join(" -> ")
            );
            return Err(self.error(span, message));
        }
        self.used_names.insert(place);

        let this_use = NamedUse {
            field: place,
            at: scope.at,
            height: scope.height,
            detail: Exact(scope.detail),
            magnification: scope.moved_by.map(|_| Exact(scope.magnification)),
            layers_done: scope.layers_done,
        };
        if let Some(&id) = self.named_uses.get(&this_use) {
            return Ok(id);
        }

        self.nesting.names.push(named);
        let id = self.field(field, scope)?;
        self.nesting.names.pop();

        self.named_uses.insert(this_use, id);
        Ok(id)
    }

    /// The field that a use of a name means, if there is one.
    pub(super) fn field_called(&self, named: &fields::Named) -> Option<&'a Field> {
        let key = (named.place.whole().part(), named.name.to_lowercase());
        Some(self.named.get(&key)?.field)
    }

    /// One of the outermost file's fields, for a caller that asks for it by name.
    pub(super) fn asked_field(&mut self, typed: &str, scope: Scope) -> Compiling<Id> {
        if let Some(named) = self.named.get(&(0, typed.to_lowercase())) {
            return self.named_field(named.name, named.field.place().whole(), scope);
        }

        let known: Vec<_> = self.terrain.fields.keys().map(String::as_str).collect();
        let message = match known[..] {
            [] => format!("there is no field called \"{typed}\": the config has no `fields`"),
            _ => format!(
                "there is no field called \"{typed}\"; choose from {}",
                known.join(", ")
            ),
        };
        Err(Diagnostic::about(self.config.source().name(), message))
    }

    /// Warns of each. A mistake in a field that nothing uses is still a mistake.
    pub(super) fn check_unused_fields(&mut self, scope: Scope) -> Compiling<Vec<Diagnostic>> {
        let mut unused: Vec<_> = self.named.values().copied().collect();
        unused.retain(|named| !self.used_names.contains(&named.field.place().whole()));

        let mut warnings = Vec::new();
        for NamedField { name, field } in unused {
            let span = field.place().whole();
            self.named_field(name, span, scope)?;

            // An included file's fields may be there for its materials, which are not included.
            if span.part() == 0 && warnings.len() < MAX_WARNINGS {
                let message = format!("nothing uses the field \"{name}\"");
                warnings.push(self.error(span, message).warning());
            }
        }
        Ok(warnings)
    }

    fn unknown_name(&self, typed: &str, span: Span) -> Diagnostic {
        let in_same_file = self.named.iter().filter(|(key, _)| key.0 == span.part());
        let known = in_same_file.map(|(_, named)| named.name);
        let help = match nearest_name(typed, known) {
            Some(name) => format!("did you mean \"{name}\"?"),
            None => format!("define it at the top, as in `fields: {{{typed:?}: Noise()}}`"),
        };
        self.error(span, format!("there is no field called \"{typed}\""))
            .with_help(help)
    }
}
