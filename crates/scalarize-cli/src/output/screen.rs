//! Fitting text to a terminal, by the columns that characters take up.

use std::io::{IsTerminal, stderr, stdout};

use terminal_size::{Height, Width, terminal_size_of};
use unicode_width::UnicodeWidthStr;

const USUAL_WIDTH: usize = 80;
const ELLIPSIS: &str = "...";

#[derive(Clone, Copy)]
pub(crate) struct Screen {
    pub(super) width: usize,
}

impl Screen {
    /// The terminal that standard output goes to, if it is one.
    pub(super) fn of_stdout() -> Option<Self> {
        stdout().is_terminal().then(|| Self::sized(terminal_size_of(stdout())))
    }

    pub(super) fn of_stderr() -> Option<Self> {
        stderr().is_terminal().then(|| Self::sized(terminal_size_of(stderr())))
    }

    fn sized(size: Option<(Width, Height)>) -> Self {
        Self { width: size.map_or(USUAL_WIDTH, |(width, _)| width.0.into()) }
    }
}

/// Breaks `text` between words. Only a line of one word can be wider than `width`.
pub(super) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < width => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// As much of `text` as fits in `width` columns, with a mark if some is cut.
pub(super) fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let starts = text.char_indices().map(|(end, _)| &text[..end]);
    let start = starts.take_while(|start| start.width() + ELLIPSIS.len() <= width).last();
    format!("{}{ELLIPSIS}", start.unwrap_or_default())
}
