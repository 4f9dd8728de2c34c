//! The hand-kept Lean source. Each part uses only those before it.

macro_rules! source {
    ($name:ident) => {
        include_str!(concat!("library/", stringify!($name), ".lean"))
    };
}

macro_rules! parts {
    ($($name:ident $(after $($earlier:ident),+)?);*) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Part { $($name),* }

        impl Part {
            pub fn source(self) -> &'static str {
                match self {
                    $(Part::$name => concat!($($(source!($earlier), "\n",)+)? source!($name))),*
                }
            }
        }
    };
}

parts!(
    Game;
    Forces;
    Rules;
    TableRule;
    VirtualMinMatch;
    Surds;
    Polynomials after Eventually;
    Lower;
    Cheapest;
    Agents;
    Cycles;
    Cases;
    Packing;
    Trees;
    Models;
    TableCycles;
    VirtualCycles;
    Curves after Regions, Polynomials, Lower
);

impl Part {
    /// Whether it holds definitions that a statement uses, and so must be read.
    pub fn is_in_statement(self) -> bool {
        self < Part::Surds
    }
}
