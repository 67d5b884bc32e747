//! Why the viewer cannot run, and what to do about it.

use std::io;
use std::path::PathBuf;

use hypso_config::Diagnostic;

const HEADLESS: &str = "`hypso export`, `sample` and `check` work without one";

/// Why the viewer stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ViewerError {
    /// The config of a screenshot has a mistake.
    #[error(transparent)]
    Config(#[from] Diagnostic),
    /// There is no window to be had.
    #[error(
        "cannot open a window: {0}\n\
         The viewer needs a display. `hypso view CONFIG --screenshot FILE` does not, \
         and {HEADLESS}."
    )]
    NoDisplay(String),
    /// There is nothing to draw with.
    #[error(
        "found no graphics adapter: the viewer needs Vulkan, Metal or DirectX 12\n\
         Install your card's driver, or on Linux Mesa's software one (mesa-vulkan-drivers). \
         {HEADLESS}."
    )]
    NoAdapter,
    /// The screenshot could not be saved.
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
    /// The renderer gave up.
    #[error("the graphics adapter failed; try a smaller --window or a lower --quality")]
    Renderer,
    /// Ctrl-C or a signal closed the window.
    #[error("the viewer was interrupted; its next start offers any unsaved edits")]
    Interrupted,
    /// A thread panicked, and left the screenshot without its ground.
    #[error("{0}")]
    Bug(String),
}
