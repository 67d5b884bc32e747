//! Starting Bevy on this machine, and saying what the machine lacks where Bevy would panic.

use std::panic::{self, AssertUnwindSafe};

use bevy::app::PluginGroupBuilder;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use super::error::ViewerError;
use super::threads;
use crate::ground::Quality;

/// Fails if the system names its displays in the environment, and none is named.
pub(super) fn require_display() -> Result<(), ViewerError> {
    let needs_variable = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let variables = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"];

    if needs_variable && !variables.into_iter().any(is_set) {
        let cause = "neither DISPLAY nor WAYLAND_DISPLAY is set";
        return Err(ViewerError::NoDisplay(cause.into()));
    }
    Ok(())
}

/// The quality that suits the graphics adapter. Fails if there is none.
pub(super) fn adapter_quality() -> Result<Quality, ViewerError> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let instance = wgpu::Instance::new(descriptor);
    let options = wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::HighPerformance,
        ..default()
    };
    let adapter = bevy::tasks::block_on(instance.request_adapter(&options))
        .map_err(|_| ViewerError::NoAdapter)?;

    Ok(match adapter.get_info().device_type {
        wgpu::DeviceType::Cpu => Quality::Low,
        wgpu::DeviceType::DiscreteGpu => Quality::High,
        _ => Quality::Medium,
    })
}

pub(super) fn app_with_window(size: [u32; 2]) -> Result<App, ViewerError> {
    let window = Window {
        title: "hypso".into(),
        resolution: size.into(),
        ..default()
    };
    let plugins = bevy_plugins().set(WindowPlugin {
        primary_window: Some(window),
        // The panels close it, once they have asked about unsaved edits.
        close_when_requested: false,
        ..default()
    });

    let mut app = App::new();
    catch_display_panic(|| {
        app.add_plugins(plugins);
    })?;
    Ok(app)
}

pub(super) fn app_without_window() -> App {
    let no_window = WindowPlugin {
        primary_window: None,
        exit_condition: ExitCondition::DontExit,
        ..default()
    };

    let mut app = App::new();
    app.add_plugins(bevy_plugins().set(no_window).disable::<WinitPlugin>());
    app
}

fn bevy_plugins() -> PluginGroupBuilder {
    let log = LogPlugin {
        level: Level::ERROR,
        filter: "wgpu_hal=off".into(),
        ..default()
    };
    let render = RenderPlugin {
        synchronous_pipeline_compilation: true,
        ..default()
    };

    DefaultPlugins
        .set(threads::task_pools())
        .set(log)
        .set(render)
}

/// winit and the libraries that it loads report a display that they cannot reach by panicking.
fn catch_display_panic(connect: impl FnOnce()) -> Result<(), ViewerError> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(connect));
    panic::set_hook(hook);

    let Err(payload) = result else {
        return Ok(());
    };
    let cause = match payload.downcast_ref::<String>() {
        Some(message) if message.contains(".so") => format!("a library is missing ({message})"),
        _ => "the display does not answer".into(),
    };
    Err(ViewerError::NoDisplay(cause))
}
