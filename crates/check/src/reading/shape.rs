//! Refuses the JSON that serde would forgive: `null` or an empty list for a key that is left out,
//! and a list for an object.

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use std::fmt;

pub fn check(json: &[u8]) -> serde_json::Result<()> {
    Shape { key: "the file", lists: 0 }.deserialize(&mut serde_json::Deserializer::from_slice(json))
}

#[derive(Clone, Copy)]
struct Shape<'a> {
    key: &'a str,
    /// How deep lists may still nest. A list in place of an object is one too many.
    lists: usize,
}

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

/// What has no method here is refused: `null`, `true`, `false` and floats.
impl<'de> Visitor<'de> for Shape<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a value for `{}`", self.key)
    }

    fn visit_str<E: Error>(self, _: &str) -> Result<(), E> {
        Ok(())
    }

    fn visit_u64<E: Error>(self, _: u64) -> Result<(), E> {
        Ok(())
    }

    fn visit_i64<E: Error>(self, _: i64) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Some(lists) = self.lists.checked_sub(1) else {
            return Err(Error::custom(format_args!("`{}` has a list in place of an object", self.key)));
        };
        let mut is_empty = true;
        while items.next_element_seed(Shape { lists, ..self })?.is_some() {
            is_empty = false;
        }
        match is_empty
            && matches!(self.key, "menu" | "witnesses" | "spans" | "candidates" | "biases" | "assume")
            || is_empty && self.key == "kept" && lists == 1
        {
            true => Err(Error::custom(format_args!("`{}` is empty", self.key))),
            false => Ok(()),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let mut names = std::collections::BTreeSet::new();
        while let Some(key) = fields.next_key::<String>()? {
            if self.key == "questions" && !names.insert(key.clone()) {
                return Err(Error::custom("two questions have the same name"));
            }
            let lists = match key.as_str() {
                "claim" | "rule" | "proof" | "witness" | "interval" | "traced" | "family" => 0,
                // A traced rule has a list of this name.
                "branches" if self.key != "traced" => 0,
                "distances" | "tables" | "ranking" | "lottery" | "seats" | "kept" => 2,
                _ => 1,
            };
            fields.next_value_seed(Shape { key: &key, lists })?;
        }
        if self.key == "questions" && names.is_empty() {
            Err(Error::custom("`questions` is empty"))
        } else {
            Ok(())
        }
    }
}
