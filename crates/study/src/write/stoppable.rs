//! A writer that gives up when the user asks for a stop.

use std::io::{self, Write};

use hyperlens_graph::{Progress, proceed};

/// Even packing this many bytes takes only a few hundredths of a second.
const PIECE_BYTES: usize = 1 << 18;

pub(super) struct Stoppable<'a, W> {
    sink: W,
    progress: &'a dyn Progress,
}

impl<'a, W> Stoppable<'a, W> {
    pub fn new(sink: W, progress: &'a dyn Progress) -> Self {
        Self { sink, progress }
    }
}

impl<W: Write> Write for Stoppable<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        proceed(self.progress)?;
        self.sink.write(&bytes[..bytes.len().min(PIECE_BYTES)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
