//! Undo and redo.

/// A version may hold a whole embedding, so their number is limited.
const MOST_VERSIONS: usize = 24;

pub(super) struct History<V> {
    past: Vec<V>,
    future: Vec<V>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Back,
    Forward,
}

impl<V> Default for History<V> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new() }
    }
}

impl<V> History<V> {
    /// Keeps the version that a change is about to replace.
    pub fn record(&mut self, before: V) {
        self.future.clear();
        self.past.push(before);
        if self.past.len() > MOST_VERSIONS {
            self.past.remove(0);
        }
    }

    /// Removes the last record if `is_void` holds for it, as after a change that did not finish.
    pub fn retract(&mut self, is_void: impl FnOnce(&V) -> bool) {
        self.past.pop_if(|last| is_void(last));
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        !if direction == Direction::Back { &self.past } else { &self.future }.is_empty()
    }

    /// Trades `present` for its neighbour in `direction`, if there is one.
    pub fn go(&mut self, direction: Direction, present: V) -> Option<V> {
        let (from, to) = match direction {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        from.pop().inspect(|_| to.push(present))
    }
}

/// Whether the user is in the middle of a change, which should become one step of a history and not many.
pub(super) fn is_editing(context: &egui::Context) -> bool {
    context.text_edit_focused() || context.input(|input| input.pointer.any_down() || !input.keys_down.is_empty())
}
