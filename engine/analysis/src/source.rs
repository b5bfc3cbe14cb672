//! Files: the only inputs of the queries.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use tlapm_syntax::{ColumnUnit, LineIndex, MAX_FILE_BYTES, Parse, TextSize};

use crate::{Db, skeleton};

/// A file that was read or looked for.
#[salsa::input(debug, constructor = create)]
pub struct File {
    /// Counts the files of a workspace.
    #[returns(copy)]
    pub(crate) index: u32,
    /// As the user or the search path spelled it.
    #[returns(deref)]
    pub path: PathBuf,
    #[returns(copy)]
    pub place: Place,
    pub(crate) contents: Contents,
    /// A version of the text that has the same [`skeleton`], and so outlasts the edits of proofs.
    pub(crate) skeleton: Option<Arc<Source>>,
    /// Kept apart from the contents, so that an edit does not repeat the searches that found it.
    #[returns(copy)]
    pub exists: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Disk,
    /// In the archive at this position of the search path.
    Archive(usize),
    BuiltIn,
    /// A module that follows the end of the first one in this file. Its text is the file's,
    /// with all before the module blanked out.
    Appended(File),
}

#[derive(Clone, Debug)]
pub enum Contents {
    Text(Arc<Source>),
    Missing,
    Unreadable(String),
}

/// A text, with its tree and lines computed when first asked for.
#[derive(Debug)]
pub struct Source {
    text: String,
    parse: OnceLock<Parse>,
    lines: OnceLock<LineIndex>,
    past: OnceLock<Past>,
}

/// What a text keeps of the earlier versions of its file.
#[derive(Debug)]
struct Past {
    /// Where it first differs from the text that it replaced.
    edit: TextSize,
    /// The first version with the same skeleton, unless this is the first.
    skeleton: Option<Arc<Source>>,
    /// If the text has a syntax error, the last version that had none. Typing passes through
    /// errors, and only a tree without one can be parsed again in part.
    faultless: Option<Arc<Source>>,
}

impl Source {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn parse(&self) -> &Parse {
        self.parse.get_or_init(|| tlapm_syntax::parse(&self.text))
    }

    /// The first line, from 0, that differs from the text which this one replaced.
    pub fn edited_line(&self) -> Option<u32> {
        Some(self.lines().line_col(self.past.get()?.edit, ColumnUnit::Bytes).line)
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    /// The first version of the file with the same skeleton as this one.
    pub(crate) fn skeleton(self: &Arc<Source>) -> Arc<Source> {
        self.past.get().and_then(|past| past.skeleton.as_ref()).unwrap_or(self).clone()
    }

    /// Takes from the text that this one replaces all that the edit left alone.
    pub(crate) fn follow(&self, old: &Arc<Source>) {
        if old.parse.get().is_none() {
            return;
        }
        let base = old.past.get().and_then(|past| past.faultless.as_ref()).unwrap_or(old);
        let parse = self.parse.get_or_init(|| base.parse().reparse(&base.text, &self.text));
        let has_same_skeleton = skeleton::is_same(base.parse().green(), parse.green());
        self.past.get_or_init(|| Past {
            edit: tlapm_syntax::common_prefix(&old.text, &self.text),
            skeleton: has_same_skeleton.then(|| base.skeleton()),
            faultless: (parse.has_errors() && !base.parse().has_errors()).then(|| base.clone()),
        });
    }
}

impl File {
    /// `None` if the file is missing or unreadable; its diagnostics then say why.
    pub fn source(self, db: &dyn Db) -> Option<&Arc<Source>> {
        self.contents(db).source()
    }
}

impl Contents {
    pub(crate) fn text(text: String) -> Contents {
        let (parse, lines, past) = Default::default();
        Contents::Text(Arc::new(Source { text, parse, lines, past }))
    }

    pub(crate) fn source(&self) -> Option<&Arc<Source>> {
        if let Contents::Text(source) = self { Some(source) } else { None }
    }

    pub(crate) fn read(path: &Path) -> Contents {
        use std::io::ErrorKind::{NotADirectory, NotFound};
        match std::fs::File::open(path) {
            Ok(file) => Contents::decode(&file, file.metadata().map_or(0, |it| it.len())),
            Err(error) if matches!(error.kind(), NotFound | NotADirectory) => Contents::Missing,
            Err(error) => Contents::Unreadable(error.to_string()),
        }
    }

    /// The size only saves copying, and may be wrong.
    pub(crate) fn decode(reader: impl Read, size: u64) -> Contents {
        let mut bytes = Vec::with_capacity(size.min(MAX_FILE_BYTES as u64) as usize + 1);
        let text = match reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(_) => tlapm_syntax::decode(bytes).map_err(|error| error.to_string()),
            Err(error) => Err(error.to_string()),
        };
        text.map_or_else(Contents::Unreadable, Contents::text)
    }

    /// The module of this name among those that follow the first.
    pub(crate) fn appended(&self, module: &str) -> Contents {
        let Contents::Text(source) = self else { return Contents::Missing };
        let mut start = source.parse().module().map_or(0, |it| it.text_range().end().into());
        for line in source.text[start..].split_inclusive(['\n', '\r']) {
            let words =
                line.split(|it: char| it == '-' || it.is_whitespace()).filter(|it| !it.is_empty());
            if line.trim_start().starts_with("----") && words.eq(["MODULE", module]) {
                let blank =
                    |byte: u8| if matches!(byte, b'\n' | b'\r') { byte as char } else { ' ' };
                let before: String = source.text[..start].bytes().map(blank).collect();
                return Contents::text(before + &source.text[start..]);
            }
            start += line.len();
        }
        Contents::Missing
    }

    pub(crate) fn exists(&self) -> bool {
        !matches!(self, Contents::Missing)
    }

    pub(crate) fn same_as(&self, other: &Contents) -> bool {
        match (self, other) {
            (Contents::Text(old), Contents::Text(new)) => old.text == new.text,
            (Contents::Unreadable(old), Contents::Unreadable(new)) => old == new,
            (old, new) => !old.exists() && !new.exists(),
        }
    }
}
