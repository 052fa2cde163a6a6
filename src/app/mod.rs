//! The window.
//!
//! `window/` holds the state and runs each frame. `map/`, `evaluate/` and `lab/` are the workspaces. Each has a
//! state, which fills a request from the user's choices and runs it as a `Task` on other threads, and panels,
//! which read that state and can only send a `Command`. The other files are what they share: the disk, plots,
//! widgets, dialogs, preferences, and in `platform/` all that depends on the system.

mod action;
mod chooser;
mod command;
mod cut_off;
mod disk_view;
mod evaluate;
mod export;
mod figure;
mod follower;
mod help;
mod history;
mod icon;
mod lab;
mod map;
mod menu;
mod methods;
mod opening;
mod painter;
mod platform;
mod plot;
mod preferences;
mod preview;
mod role_grid;
mod services;
mod status;
mod task;
mod theme;
mod timeline;
mod widgets;
mod window;
mod wording;
pub(crate) mod workloads;

#[cfg(test)]
mod tests;

use std::path::PathBuf;

use hyperlens_graph::{Error, Result};

use platform::Desktop;
use window::{Launch, Window};

/// Opens the window on `file`, or on the sample, and returns when it is closed.
pub(crate) fn run(file: Option<PathBuf>, threads: Option<usize>) -> Result<()> {
    if platform::hand_over() {
        return Ok(());
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("hyperlens")
        .with_icon(icon::icon())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([960.0, 560.0]);
    let options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    let create = |creation: &eframe::CreationContext| {
        platform::install_menu(&creation.egui_ctx);
        let launch = Launch { file, threads, desktop: Desktop::of(creation) };
        let stored = creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        Ok(Box::new(Window::new(creation.egui_ctx.clone(), stored.unwrap_or_default(), launch)) as Box<dyn eframe::App>)
    };
    let outcome = eframe::run_native("hyperlens", options, Box::new(create)).map_err(|error| {
        let lacking = match error {
            eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_) => "a display",
            _ => "a graphics driver with OpenGL 2",
        };
        Error::Invalid(format!(
            "the window needs {lacking}, and found none.\n\
             The command line does the same work without one:\n  \
             hyperlens predict FILE --top 20\n  \
             hyperlens render FILE -o map.png\n  \
             hyperlens --help\n\
             (The system said: {error})"
        ))
    });
    outcome.inspect_err(|error| platform::announce_failure(&error.to_string()))
}
