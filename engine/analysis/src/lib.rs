//! From TLA+ modules to leaf obligations, incrementally.
