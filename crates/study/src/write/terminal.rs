//! Keeps the control codes in a name from reaching a terminal, which would obey them.

use std::io::{self, Write};

use hyperlens_graph::printable;

/// Writes whole lines to a terminal, each made [`printable`].
pub(super) struct Printable<W: Write> {
    terminal: W,
    line: Vec<u8>,
}

impl<W: Write> Printable<W> {
    pub fn new(terminal: W) -> Self {
        Self { terminal, line: Vec::new() }
    }

    fn pass_on(&mut self, length: usize) -> io::Result<()> {
        let text = printable(&String::from_utf8_lossy(self.line.drain(..length).as_slice()));
        self.terminal.write_all(text.as_bytes())
    }
}

impl<W: Write> Write for Printable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.line.extend(bytes);
        self.pass_on(memchr::memrchr(b'\n', &self.line).map_or(0, |end| end + 1)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on(self.line.len())?;
        self.terminal.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_spelled_out_wherever_the_writes_are_cut() {
        let mut shown = Vec::new();
        let mut out = Printable::new(&mut shown);
        "é\x1b[2J\t\u{9b}x\r\nend".bytes().for_each(|byte| out.write_all(&[byte]).unwrap());
        out.flush().unwrap();
        assert_eq!(String::from_utf8(shown).unwrap(), "é\\u{1b}[2J\t\\u{9b}x\\r\nend");
    }
}
