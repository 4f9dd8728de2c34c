//! The rules that a claim may name.

#[derive(Clone, Copy, PartialEq)]
pub enum Named {
    VirtualMin,
    TwoPriority,
    ThreeSame,
    ThreeSameAsPrinted,
    Monotone,
    General,
    SerialDictatorship,
    FirstChoice,
    LeftToRight,
}

pub const NAMES: [(Named, &str); 9] = [
    (Named::VirtualMin, "virtual-min-match"),
    (Named::TwoPriority, "two-priority-match"),
    (Named::ThreeSame, "three-same-favorite"),
    (Named::ThreeSameAsPrinted, "three-same-favorite-as-printed"),
    (Named::Monotone, "monotone-match"),
    (Named::General, "general-match"),
    (Named::SerialDictatorship, "serial-dictatorship"),
    (Named::FirstChoice, "first-choice-match"),
    (Named::LeftToRight, "left-to-right"),
];
