//! Replays a tableau proof against a leaf.
