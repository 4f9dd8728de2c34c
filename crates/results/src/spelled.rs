//! Values that files keep as their text, such as a number in the input syntax. The two functions are for
//! `#[serde(with)]`.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt::{self, Display};
use std::str::FromStr;

pub fn serialize<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

pub fn deserialize<'a, D: Deserializer<'a>, T: FromStr<Err: Display>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let text = String::deserialize(deserializer)?;
    text.parse().map_err(|cause| D::Error::custom(format!("cannot read {text:?}: {cause}")))
}

/// A value that also keeps its text, for callers who borrow that. Two are equal if their texts are.
#[derive(Clone, Debug)]
pub struct Spelled<T> {
    value: T,
    text: String,
}

impl<T> Spelled<T> {
    pub fn value(&self) -> &T {
        &self.value
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

impl<T: Display> From<T> for Spelled<T> {
    fn from(value: T) -> Self {
        Spelled { text: value.to_string(), value }
    }
}

impl<T> PartialEq for Spelled<T> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl<T> Display for Spelled<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl<T> Serialize for Spelled<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl<'a, T: FromStr<Err: Display> + Display> Deserialize<'a> for Spelled<T> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize::<D, T>(deserializer).map(Spelled::from)
    }
}
