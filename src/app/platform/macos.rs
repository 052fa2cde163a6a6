//! The application menu of macOS.

use muda::accelerator::{Accelerator, CMD_OR_CTRL, Code};
use muda::{Menu, MenuEvent, MenuItem, PredefinedMenuItem, Submenu};

const QUIT: &str = "quit";

/// Replaces winit's menu, whose Quit ends the process at once. Ours asks the window to close, as its own button does.
pub(super) fn install_menu(context: egui::Context) {
    let quit = MenuItem::with_id(QUIT, "Quit hyperlens", true, Some(Accelerator::new(CMD_OR_CTRL, Code::KeyQ)));
    let application = Submenu::with_items(
        "hyperlens",
        true,
        &[
            &PredefinedMenuItem::about(None, None),
            &PredefinedMenuItem::separator(),
            &PredefinedMenuItem::services(None),
            &PredefinedMenuItem::separator(),
            &PredefinedMenuItem::hide(None),
            &PredefinedMenuItem::hide_others(None),
            &PredefinedMenuItem::show_all(None),
            &PredefinedMenuItem::separator(),
            &quit,
        ],
    );
    let Ok(menu) = application.and_then(|application| Menu::with_items(&[&application])) else { return };
    MenuEvent::set_event_handler(Some(std::sync::Arc::new(move |event: MenuEvent| {
        if event.id() == QUIT {
            context.send_viewport_cmd_to(egui::ViewportId::ROOT, egui::ViewportCommand::Close);
        }
    })));
    menu.init_for_nsapp();
    // The system keeps pointers into it for as long as the program runs.
    std::mem::forget(menu);
}
