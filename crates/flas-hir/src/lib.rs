//! Name resolution and position-free bodies for FLAS.
