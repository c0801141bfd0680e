//! Splits a designer's HTML into the templates and fields that FLAS cards bind.
