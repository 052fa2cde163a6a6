//! Choosing among the methods that can work on a network.

use egui::{Button, Response, Ui};
use hyperlens_engine::predict::Method;
use hyperlens_graph::Graph;

use super::widgets::{drop_down, menu_item};

/// The methods that can work on `graph`, or all if there is none.
fn methods_for(graph: Option<&Graph>) -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(move |method| graph.is_none_or(|graph| method.works_on(graph)))
}

/// Those of `chosen` that can work on `graph`, or the usual method if none can.
pub(super) fn workable(chosen: &[Method], graph: &Graph) -> Vec<Method> {
    let methods: Vec<Method> = chosen.iter().copied().filter(|method| method.works_on(graph)).collect();
    if methods.is_empty() { vec![Method::default()] } else { methods }
}

pub(super) fn method_choice(ui: &mut Ui, name: &str, chosen: &mut Method, graph: Option<&Graph>) -> Response {
    drop_down(ui, name, &chosen.title(), ui.available_width().min(176.0), |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for method in methods_for(graph) {
            let item = menu_item(ui, Button::selectable(*chosen == method, method.title()));
            if item.accessible_name(method.name()).on_hover_text(method.description()).clicked() {
                *chosen = method;
            }
        }
    })
}

/// A box to tick for each method that can work on `graph`. `chosen` keeps the order of the boxes, and at least one method.
pub(super) fn method_boxes(ui: &mut Ui, chosen: &mut Vec<Method>, graph: Option<&Graph>) {
    let in_use = graph.map_or_else(|| chosen.clone(), |graph| workable(chosen, graph));
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 19.0);
        for method in methods_for(graph) {
            let mut ticked = in_use.contains(&method);
            let tick = ui.checkbox(&mut ticked, method.title()).accessible_name(method.name());
            if tick.on_hover_text(method.description()).changed() && (ticked || in_use.len() > 1) {
                let stays = |&other: &Method| if other == method { ticked } else { in_use.contains(&other) };
                *chosen = Method::ALL.iter().copied().filter(stays).collect();
            }
        }
    });
}
