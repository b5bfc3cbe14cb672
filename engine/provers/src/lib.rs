//! The provers: leaf in, verdict and certificate out.
