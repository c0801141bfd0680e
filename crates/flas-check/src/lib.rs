//! Type inference and the static checks of FLAS.
