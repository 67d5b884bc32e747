//! The line at the bottom, and errors over the scene.

use bevy_egui::egui::{self, Color32, Label, ProgressBar, Rect, RichText, ScrollArea, Ui};
use hypso_config::Diagnostic;

use super::control_list::{name_control, name_group};
use super::readout::Readout;
use super::state::ViewerState;
use super::widgets::{ACCENT, FLOATING_GAP};
use crate::studio::scene::{Mode, Pose};

const ERROR_FILL: Color32 = Color32::from_rgb(110, 24, 24);
const WARNING_FILL: Color32 = Color32::from_rgb(84, 62, 16);
/// In points, round a problem's text.
const PADDING: f32 = 8.0;
const SCROLL_BAR_WIDTH: f32 = 20.0;
/// The share of the scene's height that problems may cover. The rest of them scroll.
const TALLEST_PROBLEMS: f32 = 0.45;

pub(super) fn show_line(ui: &mut Ui, state: &ViewerState, readout: &Readout, hint: &str) {
    if let Some(pose) = &state.pose {
        show_position(ui, pose);
        ui.separator();
    }
    readout.show(ui);

    if let Some(share) = state.status.progress
        && share > 0.0
    {
        ui.add(ProgressBar::new(share).desired_width(160.0).text("eroding"));
    } else if let Some(notice) = &state.notice.0 {
        show_notice(ui, notice);
    } else if let Some(error) = state.backup.error() {
        show_notice(ui, &format!("No copy of the edits can be kept in {error}"));
    } else {
        ui.add(Label::new(RichText::new(hint).weak()).truncate());
    }
}

fn show_notice(ui: &mut Ui, text: &str) {
    let label = Label::new(RichText::new(text).color(ACCENT)).truncate();
    name_control(&ui.add(label), "notice");
}

fn show_position(ui: &mut Ui, pose: &Pose) {
    let [x, y, z] = pose.position.to_array();
    let Pose { heading, pitch, .. } = pose;

    // Adding zero turns -0 into 0.
    let [east, up, south] = [x, y, z].map(|it| it.round() + 0.0);
    let text = format!("x {east}  y {up}  z {south}  heading {heading:.0}°");
    let label = ui.add(Label::new(text).sense(egui::Sense::click()));
    name_control(&label, "position");

    let help = "Click to copy it as --camera";
    if label.on_hover_text(help).clicked() {
        let flag = format!("--camera {x:.1},{y:.1},{z:.1},{heading:.1},{pitch:.1}");
        ui.ctx().copy_text(flag);
    }
}

pub(super) fn key_hints(mode: Mode) -> &'static str {
    match mode {
        Mode::Fly => "WASD move   E Q up, down   drag look   O orbit   G walk   F frame   H hide",
        Mode::Orbit => "WASD move   drag turn   wheel zoom   O fly   F frame   H hide",
        Mode::Walk => "WASD walk   Shift run   Space jump   drag look   G fly   H hide",
    }
}

pub(super) fn show_error(context: &egui::Context, scene: Rect, error: &Diagnostic) {
    show_box(context, scene, ERROR_FILL, |ui| {
        show_text(ui, scene, &error.to_string());
    });
}

/// They can be folded away, since a config may keep its warnings for good.
pub(super) fn show_warnings(context: &egui::Context, scene: Rect, warnings: &[Diagnostic]) {
    let title = match warnings.len() {
        0 => return,
        1 => "1 warning".into(),
        count => format!("{count} warnings"),
    };
    let texts: Vec<_> = warnings.iter().map(Diagnostic::to_string).collect();

    show_box(context, scene, WARNING_FILL, |ui| {
        egui::CollapsingHeader::new(title)
            .default_open(true)
            .show_unindented(ui, |ui| show_text(ui, scene, &texts.join("\n")));
    });
}

fn show_box(context: &egui::Context, scene: Rect, fill: Color32, contents: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new("problems".into())
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(scene.left_bottom() + egui::vec2(FLOATING_GAP, -FLOATING_GAP));
    let frame = egui::Frame::new()
        .fill(fill)
        .inner_margin(PADDING)
        .corner_radius(4);

    area.show(context, |ui| {
        name_group(ui, "problems");
        ui.set_max_width(scene.width() - 2.0 * (FLOATING_GAP + PADDING));
        frame.show(ui, contents);
    });
}

/// The same text as on stderr, but for what [`fit_excerpts`] cuts.
fn show_text(ui: &mut Ui, scene: Rect, text: &str) {
    let tallest = TALLEST_PROBLEMS * scene.height();
    let font = egui::TextStyle::Monospace.resolve(ui.style());
    let letter_width = ui.fonts_mut(|fonts| fonts.glyph_width(&font, ' '));
    let room = scene.width() - 2.0 * (FLOATING_GAP + PADDING) - SCROLL_BAR_WIDTH;
    let text = fit_excerpts(text, (room / letter_width) as usize);
    let text = RichText::new(text).monospace().color(Color32::WHITE);

    ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
    ScrollArea::vertical()
        .max_height(tallest)
        .min_scrolled_height(tallest)
        .show(ui, |ui| {
            name_control(&ui.add(Label::new(text).wrap()), "text")
        });
}

/// Cuts each quoted line of a config, and the marks under it, to so many columns round those marks.
/// Wrapped, they would point at nothing.
fn fit_excerpts(text: &str, columns: usize) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();

    for at in 1..lines.len() {
        let marks = &lines[at];
        let Some(rule) = marks
            .find(':')
            .filter(|&rule| marks[..rule].trim().is_empty())
        else {
            continue;
        };
        let gutter = rule + 2;
        let room = columns.saturating_sub(gutter);
        let first_mark = marks
            .chars()
            .skip(gutter)
            .take_while(|&it| it == ' ')
            .count();
        let length = lines[at - 1].chars().count().saturating_sub(gutter);
        let skipped = first_mark
            .saturating_sub(room / 3)
            .min(length.saturating_sub(room));

        for line in &mut lines[at - 1..=at] {
            let kept = line.chars().skip(gutter + skipped).take(room);
            *line = line.chars().take(gutter).chain(kept).collect();
        }
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use hypso_config::{Config, Source};

    use super::*;

    #[test]
    fn a_long_excerpt_is_cut_with_its_marks_still_under_the_mistake() {
        let filler = "Add(height: 1), ".repeat(5);
        let config = format!("(layers: [{filler}Add(hieght: 1), {filler}])");
        let error = Config::parse(Source::from_text("a", &config)).unwrap_err();
        let whole = error.to_string();

        let text = fit_excerpts(&whole, 40);
        let [_, _, quoted, marks, ..] = text.lines().collect::<Vec<_>>()[..] else {
            panic!("{text}");
        };
        assert_eq!(quoted.len(), 40);
        assert_eq!(&quoted[marks.find("^^^^^^").unwrap()..][..6], "hieght");
        assert_eq!(fit_excerpts(&whole, 400), whole.trim_end());
    }
}
