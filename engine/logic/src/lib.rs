//! Terms, leaves and fingerprints.
