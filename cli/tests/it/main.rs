//! The binary, driven as a user drives it.

mod live;
mod lsp;
mod support;
mod team;
mod watch;
