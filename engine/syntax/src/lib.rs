//! Lossless, error-tolerant parser for TLA+.
