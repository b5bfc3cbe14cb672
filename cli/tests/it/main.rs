//! The binary, driven as a user drives it.

mod cases;
mod certify;
mod children;
mod commands;
mod library;
mod live;
mod lsp;
mod page;
mod reports;
mod since;
mod support;
mod team;
mod tlaps;
mod watch;
