//! Readers: bytes in, instances out.
