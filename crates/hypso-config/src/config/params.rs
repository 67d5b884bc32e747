//! The numbers that a config lets others set.

use std::collections::BTreeMap;

use super::Config;
use super::part::{Part, params_of};
use crate::meta::{Limits, Type};
use crate::schema::FromValue;
use crate::text::{Diagnostic, Span, known_params};
use crate::tree::Value;

impl Part {
    fn param_type(&self, name: &str) -> (Type, &'static str) {
        match self.usages.get(&name.to_lowercase()) {
            Some(usage) => (usage.ty, usage.unit),
            None => (Type::Number(Limits::PARAM), ""),
        }
    }
}

impl Config {
    /// The names and values of its `params`, in the order of the text.
    pub fn params(&self) -> Vec<(String, f64)> {
        params_of(self.tree())
            .iter()
            .map(|(name, value)| (name.clone(), f64::from_value(value)))
            .collect()
    }

    /// The same config with other values for some of its `params`. A name may have any letter case,
    /// and if it comes twice the last holds.
    ///
    /// # Errors
    /// If it has no param of some name, or a value does not suit a key that uses it.
    pub fn with_params(&self, values: &[(String, f64)]) -> Result<Self, Diagnostic> {
        if values.is_empty() {
            return Ok(self.clone());
        }

        let mut changes = BTreeMap::new();
        for (name, value) in values {
            changes.insert(self.place_to_set(name, *value)?, value);
        }

        // From the end, so that the earlier places hold.
        let mut text = self.source().text().to_owned();
        for (span, value) in changes.iter().rev() {
            text.replace_range(span.range(), &value.to_string());
        }

        // A value may be handed on to an include, and be wrong only there.
        let changed = self.reread(&text)?;
        match changed.mistakes_with(Vec::new()) {
            Some(mistakes) if self.0.mistakes.is_empty() => Err(mistakes),
            _ => Ok(changed),
        }
    }

    /// The numbers that suit every key that uses a param, and their unit: what a slider needs. The
    /// type is a number, a whole number or a seed.
    #[doc(hidden)]
    pub fn param_type(&self, name: &str) -> (Type, &'static str) {
        self.0.all[0].param_type(name)
    }

    /// The params of the config that the `Include` at this place reads: each one's name and value,
    /// and what [`Self::param_type`] gives for it.
    #[doc(hidden)]
    pub fn params_of_include(&self, include: Span) -> Vec<(String, f64, Type, &'static str)> {
        let Some(part) = self.0.included.get(&include).map(|&it| &self.0.all[it]) else {
            return Vec::new();
        };

        let describe = |(name, value): &(String, Value)| {
            let (ty, unit) = part.param_type(name);
            (name.clone(), f64::from_value(value), ty, unit)
        };
        params_of(&part.tree).iter().map(describe).collect()
    }

    /// The params that nothing uses, and where they are declared.
    #[doc(hidden)]
    pub fn unused_params(&self) -> impl Iterator<Item = (&str, Span)> {
        params_of(self.tree())
            .iter()
            .filter(|(name, _)| !self.0.all[0].usages.contains_key(&name.to_lowercase()))
            .map(|(name, value)| (name.as_str(), value.entry))
    }

    /// Where a param's number is written.
    fn place_to_set(&self, name: &str, value: f64) -> Result<Span, Diagnostic> {
        let error = |message: String| Diagnostic::about(self.source().name(), message);
        let params = params_of(self.tree());
        let wanted = name.to_lowercase();

        let Some((_, old)) = params.iter().find(|(own, _)| own.to_lowercase() == wanted) else {
            let names: Vec<_> = params.iter().map(|(own, _)| own.as_str()).collect();
            let message = format!("this config has no param called \"{name}\"");
            return Err(error(message).with_help(known_params(name, &names)));
        };

        if !value.is_finite() {
            let message = format!("the param \"{name}\" must be a finite number, not {value}");
            return Err(error(message));
        }
        Ok(old.span)
    }
}
