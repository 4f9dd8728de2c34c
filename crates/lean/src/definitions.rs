//! Data as Lean definitions. Lean reads a literal slowly, so each distinct one is written once.

use itertools::Itertools;
use std::collections::HashMap;
use std::fmt::Display;

/// A list literal nests, and Lean's recursion is limited.
const MAX_LIST_LENGTH: usize = 32;

#[derive(Default)]
pub struct Definitions {
    names: HashMap<(String, String), String>,
    pub source: String,
}

impl Definitions {
    /// A name for this value.
    pub fn name(&mut self, of_type: &str, value: String) -> String {
        let fresh = format!("x{}", self.names.len());
        let name = self.names.entry((of_type.into(), value)).or_insert_with_key(|(_, value)| {
            self.source += &format!("noncomputable def {fresh} : {of_type} := {value}\n");
            fresh
        });
        name.clone()
    }

    /// A name for a list of any length.
    pub fn long_list(&mut self, of_type: &str, members: &[String]) -> String {
        let list_type = format!("List ({of_type})");
        if members.len() <= MAX_LIST_LENGTH {
            return self.name(&list_type, list(members));
        }
        let (left, right) = members.split_at(members.len() / 2);
        let halves = format!("{} ++ {}", self.long_list(of_type, left), self.long_list(of_type, right));
        self.name(&list_type, halves)
    }
}

pub fn list(members: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", members.into_iter().join(", "))
}
