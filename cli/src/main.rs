//! A proof manager for TLA+.

fn main() {}
