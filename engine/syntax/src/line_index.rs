//! Between byte offsets and lines and columns.

use rowan::{TextRange, TextSize};

/// A position. Both parts count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineCol {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Bytes,
    Chars,
    Utf16,
}

/// The lines of a text, which end in LF, CRLF or CR.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    lines: Vec<Line>,
    /// The characters outside ASCII, by offset.
    wide: Vec<(u32, char)>,
}

/// The offsets of a line, without its ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Line {
    start: u32,
    end: u32,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let (mut lines, mut wide, mut start) = (Vec::new(), Vec::new(), 0);
        let bytes = text.as_bytes();
        for at in notable_bytes(bytes) {
            let offset = at as u32;
            match bytes[at] {
                b'\n' if at > 0 && bytes[at - 1] == b'\r' => start = offset + 1,
                b'\n' | b'\r' => {
                    lines.push(Line { start, end: offset });
                    start = offset + 1;
                }
                0xC0.. => wide.extend(text[at..].chars().next().map(|first| (offset, first))),
                _ => {}
            }
        }
        lines.push(Line { start, end: text.len() as u32 });
        Self { lines, wide }
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The text of a line, without its ending.
    pub fn range(&self, line: u32) -> Option<TextRange> {
        self.lines.get(line as usize).map(|line| TextRange::new(line.start.into(), line.end.into()))
    }

    pub fn line_col(&self, offset: TextSize, unit: ColumnUnit) -> LineCol {
        let offset = u32::from(offset);
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let Line { start, end } = self.lines[line];
        let end = end.min(offset);
        let saved: u32 = self.wide_in(start, end).iter().map(|&(_, wide)| unit.saving(wide)).sum();
        LineCol { line: line as u32, column: (end - start).saturating_sub(saved) }
    }

    /// The offset of a position. One past the end of its line, or of the text, means that end, and
    /// one inside a character means its start.
    pub fn offset(&self, position: LineCol, unit: ColumnUnit) -> TextSize {
        let Some(&Line { start, end }) = self.lines.get(position.line as usize) else {
            return self.lines.last().map_or(0, |last| last.end).into();
        };
        let mut offset = start.saturating_add(position.column).min(end);
        for &(at, wide) in self.wide_in(start, end) {
            if at >= offset {
                break;
            }
            offset += unit.saving(wide);
            if offset < at + wide.len_utf8() as u32 {
                return at.into();
            }
        }
        offset.min(end).into()
    }

    fn wide_in(&self, start: u32, end: u32) -> &[(u32, char)] {
        let index = |offset| self.wide.partition_point(|&(at, _)| at < offset);
        &self.wide[index(start)..index(end)]
    }
}

impl ColumnUnit {
    /// How many fewer columns than bytes the character takes.
    fn saving(self, wide: char) -> u32 {
        let columns = match self {
            Self::Bytes => wide.len_utf8(),
            Self::Chars => 1,
            Self::Utf16 => wide.len_utf16(),
        };
        (wide.len_utf8() - columns) as u32
    }
}

/// The offsets of line breaks and of bytes outside ASCII, among a few others. Each edit makes a
/// new index, so this tests eight bytes at a time.
fn notable_bytes(bytes: &[u8]) -> impl Iterator<Item = usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let (words, rest) = bytes.as_chunks::<8>();
    let in_words = words.iter().enumerate().flat_map(|(index, &word)| {
        let word = u64::from_le_bytes(word);
        // A byte up to CR wraps round, which sets its top bit as it is set outside ASCII.
        let mut flags = (word | word.wrapping_sub(ONES * 0x0E)) & (ONES * 0x80);
        std::iter::from_fn(move || {
            let place = (flags != 0).then(|| 8 * index + flags.trailing_zeros() as usize / 8);
            flags &= flags.wrapping_sub(1);
            place
        })
    });
    in_words.chain(bytes.len() - rest.len()..bytes.len())
}
