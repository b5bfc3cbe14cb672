//! A parsed module, with the few views that these tests need.

use std::path::{Path, PathBuf};

use tlapm_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, WalkEvent};

pub(crate) struct Module(pub(crate) SyntaxNode);

pub(crate) struct Theorem {
    pub(crate) name: String,
    /// The statement's tree without layout. Tokens alone would miss a bullet in another column.
    pub(crate) statement: Vec<String>,
}

impl Module {
    pub(crate) fn parse(text: &str) -> Module {
        let parse = tlapm_syntax::parse(text);
        assert_eq!(parse.problems(), [], "in {}", text.lines().next().unwrap_or_default());
        Module(parse.module().unwrap())
    }

    pub(crate) fn built_in() -> Vec<Module> {
        let sources = tlapm_library::names().map(|name| tlapm_library::source(name).unwrap());
        sources.map(Module::parse).collect()
    }

    pub(crate) fn name(&self) -> String {
        names(&self.0).next().unwrap()
    }

    pub(crate) fn extends(&self) -> Vec<String> {
        self.units(SyntaxKind::EXTENDS).flat_map(|extends| names(&extends)).collect()
    }

    pub(crate) fn theorems(&self) -> Vec<Theorem> {
        let theorem = |node: SyntaxNode| Theorem {
            name: names(&node).next().expect("every theorem here has a name"),
            statement: shape(&node.children().nth(1).unwrap()),
        };
        self.units(SyntaxKind::THEOREM).map(theorem).collect()
    }

    pub(crate) fn tokens(&self) -> impl Iterator<Item = SyntaxToken> {
        self.0.descendants_with_tokens().filter_map(|element| element.into_token())
    }

    fn units(&self, kind: SyntaxKind) -> impl Iterator<Item = SyntaxNode> {
        self.0.children().filter(move |unit| unit.kind() == kind)
    }
}

fn names(node: &SyntaxNode) -> impl Iterator<Item = String> + use<> {
    node.children().filter(|it| it.kind() == SyntaxKind::NAME).map(|name| name.to_string())
}

fn shape(node: &SyntaxNode) -> Vec<String> {
    let events = node.preorder_with_tokens().filter_map(|event| match event {
        WalkEvent::Enter(it) if it.kind().is_trivia() => None,
        WalkEvent::Enter(it) if it.as_node().is_some() => Some(format!("{:?}(", it.kind())),
        WalkEvent::Enter(token) => Some(token.to_string()),
        WalkEvent::Leave(it) => it.as_node().map(|_| ")".to_owned()),
    });
    events.collect()
}

pub(crate) fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The modules in a folder of the repository, sorted.
pub(crate) fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = in_repository(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.filter(|it| it.extension() == Some("tla".as_ref())).collect();
    files.sort();
    files
}
