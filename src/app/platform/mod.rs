//! What differs between the systems that the window runs on.
//!
//! A [`Desktop`] says what the system offers, so that the rest of the window asks it and needs no `cfg`. The code that
//! compiles on one system only is in `macos.rs` and `windows.rs`.

#[cfg(target_os = "macos")]
mod macos;
#[cfg(windows)]
mod windows;

use std::io::IsTerminal;
use std::time::Duration;

use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

/// A missing dialog answers just as Cancel does, but sooner than a person can.
const FASTEST_CANCEL: Duration = Duration::from_millis(600);

/// Set for a program that was started again without its console.
const HAS_NO_CONSOLE: &str = "HYPERLENS_HAS_NO_CONSOLE";

/// Whether the system has a file dialog.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum SystemDialog {
    Always,
    /// On Linux, the dialog comes from a desktop portal or zenity, and neither need be installed.
    Perhaps,
    /// Tests always type the path.
    Never,
}

impl SystemDialog {
    /// Whether a dialog that gave no path after this long was probably never shown.
    pub fn seems_missing(self, after: Duration) -> bool {
        self != Self::Always && after < FASTEST_CANCEL
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Desktop {
    pub dialog: SystemDialog,
    /// False under Wayland, where winit does not report dropped files.
    pub takes_drops: bool,
}

impl Desktop {
    pub fn of(creation: &eframe::CreationContext) -> Self {
        let display = creation.display_handle().map(|handle| handle.as_raw());
        Self {
            dialog: if cfg!(any(windows, target_os = "macos")) { SystemDialog::Always } else { SystemDialog::Perhaps },
            takes_drops: !matches!(display, Ok(RawDisplayHandle::Wayland(_))),
        }
    }

    /// The quickest way to open a file, as the start of a sentence.
    pub fn invitation(self) -> &'static str {
        if self.takes_drops { "Drop a file on the window" } else { "Copy a file and paste it into the window" }
    }
}

/// Whether another process has taken over the window, so that this one should end.
pub(super) fn hand_over() -> bool {
    #[cfg(windows)]
    return windows::restart_without_console(HAS_NO_CONSOLE);
    #[cfg(not(windows))]
    false
}

/// Installs the system's own menu, where there is one. The window must exist already.
pub(super) fn install_menu(_context: &egui::Context) {
    #[cfg(target_os = "macos")]
    macos::install_menu(_context.clone());
}

/// Shows `message` in a box if the program was started by a double click, as nobody then reads standard error.
pub(super) fn announce_failure(message: &str) {
    let is_in_a_bundle = || std::env::current_exe().is_ok_and(|path| path.ends_with("Contents/MacOS/hyperlens"));
    if std::env::var_os(HAS_NO_CONSOLE).is_some() || (is_in_a_bundle() && !std::io::stderr().is_terminal()) {
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
        dialog.set_title("hyperlens cannot start").set_description(message).show();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quick_cancel_is_doubted_only_where_a_dialog_may_be_missing() {
        let [quick, slow] = [50, 2000].map(Duration::from_millis);
        assert!(SystemDialog::Perhaps.seems_missing(quick) && !SystemDialog::Perhaps.seems_missing(slow));
        assert!(!SystemDialog::Always.seems_missing(quick));
    }
}
