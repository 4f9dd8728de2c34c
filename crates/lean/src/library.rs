//! The hand-kept Lean source. Each part uses only those before it.

macro_rules! parts {
    ($($name:ident),*) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Part { $($name),* }

        impl Part {
            pub fn source(self) -> &'static str {
                match self {
                    $(Part::$name => include_str!(concat!("library/", stringify!($name), ".lean"))),*
                }
            }
        }
    };
}

parts!(
    Game,
    Rules,
    TableRule,
    VirtualMinMatch,
    Surds,
    Polynomials,
    Lower,
    Cheapest,
    Agents,
    Cycles,
    Cases,
    Packing,
    Trees,
    Models,
    TableCycles,
    VirtualCycles
);

impl Part {
    /// Whether it holds definitions that a statement uses, and so must be read.
    pub fn is_in_statement(self) -> bool {
        self < Part::Surds
    }
}
