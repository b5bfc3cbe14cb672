//! Content-addressed results and certificates, local and shared.
