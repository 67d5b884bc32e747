//! What a right click on a key's or a layer's name offers.

use bevy_egui::egui::Ui;
use hypso_config::schema::{Param, Presence};
use hypso_config::tree::{Data, Value};
use hypso_config::{Config, Edit};

use super::tree::TreeEditor;
use crate::studio::panels::control_list::name_group;
use crate::studio::panels::widgets::button_if;
use crate::studio::panels::writing::{Found, free_name, top};

/// Each has its path, in the config as the ones before have left it.
type Edits = Vec<(Vec<usize>, Edit)>;

impl TreeEditor<'_> {
    pub(super) fn show_key_menu(&mut self, ui: &mut Ui, param: &Param, value: &Value) {
        name_group(ui, "menu");

        let is_number = matches!(value.data, Data::Number(_) | Data::Whole(_));
        if value.param().is_some() {
            if ui.button("Make it a plain number").clicked() {
                self.edit(Edit::Set(value.data.to_string()));
            }
        } else if button_if(ui, is_number, "Make it a param").clicked() {
            let owner = self.holders().find_map(|it| it.text("name"));
            let wanted = match owner {
                Some(owner) => format!("{}_{}", owner.replace(' ', "_"), param.name),
                None => param.name.into(),
            };
            self.edits = into_param(self.config, &self.path, &wanted, &value.data);
        }

        let has_default = param.presence != Presence::Required;
        if button_if(ui, has_default && value.is_written(), "Reset it").clicked() {
            self.edit(Edit::Remove);
        }
    }

    pub(super) fn show_layer_menu(&mut self, ui: &mut Ui) {
        name_group(ui, "menu");
        let Some(layer) = Layer::at(self.config, &self.path) else {
            return;
        };

        let choices = [
            ("Duplicate it", Some(layer.duplicate())),
            ("Put it in a new group", Some(layer.wrap())),
            ("Move it into the group above", layer.join_group_above()),
            ("Move it out of its group", layer.leave_group()),
        ];
        for (label, edits) in choices {
            if button_if(ui, edits.is_some(), label).clicked() {
                self.edits = edits.unwrap_or_default();
            }
        }
    }
}

fn into_param(config: &Config, path: &[usize], wanted: &str, number: &Data) -> Edits {
    let taken: Vec<_> = config.terrain().params.keys().map(String::as_str).collect();
    let name = free_name(wanted, &taken);

    vec![
        (top("params"), Edit::Push(format!("{name:?}: {number}"))),
        (path.into(), Edit::Set(format!("Param({name:?})"))),
    ]
}

/// A layer in its list.
struct Layer<'a> {
    config: &'a Config,
    path: &'a [usize],
    list: Found<'a>,
    index: usize,
    text: &'a str,
}

impl<'a> Layer<'a> {
    fn at(config: &'a Config, path: &'a [usize]) -> Option<Self> {
        let (&index, list) = path.split_last()?;
        Some(Self {
            config,
            path,
            list: Found::at(config, list)?,
            index,
            text: Found::at(config, path)?.excerpt(config),
        })
    }

    fn duplicate(&self) -> Edits {
        self.insert_after(self.text)
    }

    fn wrap(&self) -> Edits {
        let group = format!("Group(layers: [{}])", self.text);
        vec![(self.path.into(), Edit::Set(group))]
    }

    fn join_group_above(&self) -> Option<Edits> {
        let above = self.list.children().swap_remove(self.index.checked_sub(1)?);
        Some(vec![
            (above.key("layers")?.path, Edit::Push(self.text.into())),
            (self.path.into(), Edit::Remove),
        ])
    }

    /// To just after it.
    fn leave_group(&self) -> Option<Edits> {
        let (_, group) = self.list.path.split_last()?;
        let mut edits = Layer::at(self.config, group)?.insert_after(self.text);
        edits.push((self.path.into(), Edit::Remove));
        Some(edits)
    }

    fn insert_after(&self, ron: &str) -> Edits {
        let later = self.list.children().into_iter().skip(self.index + 1);
        let swaps = later.rev().map(|it| (it.path, Edit::SwapWithNext));

        let push = (self.list.path.clone(), Edit::Push(ron.into()));
        [push].into_iter().chain(swaps).collect()
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::Source;

    use super::*;

    #[test]
    fn layers_are_copied_and_go_into_and_out_of_groups() {
        let [a, b, c] = [1, 2, 3].map(|height| format!("Add(height: {height})"));
        let text = |layers: String| format!("(layers: [{layers}])");
        let start = text(format!("Group([{a}]), {b}, {c}"));
        let start = Config::parse(Source::from_text("", &start)).unwrap();

        let after = |path: &[usize], choose: fn(&Layer) -> Option<Edits>| {
            let path = [&top("layers"), path].concat();
            let edits = choose(&Layer::at(&start, &path).unwrap())?;
            let apply =
                |config: Config, (path, edit): &(Vec<_>, _)| config.edit(path, edit).unwrap();
            Some(
                edits
                    .iter()
                    .fold(start.clone(), apply)
                    .source()
                    .text()
                    .to_owned(),
            )
        };

        let copied = after(&[1], |it| Some(it.duplicate()));
        assert_eq!(copied, Some(text(format!("Group([{a}]), {b}, {b}, {c}"))));
        let joined = after(&[1], |it| it.join_group_above());
        assert_eq!(joined, Some(text(format!("Group([{a}, {b}]), {c}"))));
        let left = after(&[0, 0, 0], |it| it.leave_group());
        assert_eq!(left, Some(text(format!("Group([]), {a}, {b}, {c}"))));

        assert_eq!(after(&[2], |it| it.join_group_above()), None);
        assert_eq!(after(&[1], |it| it.leave_group()), None);
    }
}
