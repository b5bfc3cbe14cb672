//! The built-in TLA+ modules.
