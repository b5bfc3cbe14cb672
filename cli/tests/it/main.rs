//! The binary, driven as a user drives it.

mod cases;
mod children;
mod commands;
mod live;
mod lsp;
mod page;
mod reports;
mod since;
mod certify;
mod support;
mod team;
mod tlaps;
mod watch;
