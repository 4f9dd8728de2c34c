//! The top-level keys of each kind of file.

pub(crate) const CONFIG: &[&str] = &[
    "format",
    "metric",
    "info",
    "alpha",
    "alpha_menu",
    "facilities",
    "agents",
    "min_capacity",
    "problem",
    "spare_seats",
    "augmentation",
    "against",
    "objective",
    "expect",
    "published",
    "steps",
    "seed",
    "layouts",
];

/// An instance has the same.
pub(crate) const PROFILE: &[&str] = &[
    "format",
    "metric",
    "info",
    "alpha",
    "distances",
    "edges",
    "facilities",
    "agents",
    "problem",
    "spare_seats",
    "augmentation",
    "winner",
    "lottery",
    "against",
    "objective",
    "expect",
];
