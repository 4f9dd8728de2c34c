//! Ratios and values of α, as they are written and as floats.

use crate::findings::Published;
use distortion_check::format::{Interval, Span};
use distortion_check::upper::Bound;
use distortion_exact::{Algebraic, Field, NumberReader, Place, Ratio, Real, sweep};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A ratio, at one α or on an open interval.
#[derive(Clone)]
pub struct Value {
    pub alpha: Option<End>,
    pub up_to: Option<End>,
    /// A number, or a function of `alpha`.
    pub ratio: String,
}

/// A value of α: a number, `inf` or `root(POLYNOMIAL; LOW; HIGH)`. Its float is infinite for `inf`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct End {
    pub text: String,
    pub exact: Option<Real>,
    pub approx: f64,
}

impl From<End> for String {
    fn from(end: End) -> String {
        end.text
    }
}

impl TryFrom<String> for End {
    type Error = String;

    fn try_from(text: String) -> Result<End, String> {
        End::read(&text)
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl End {
    /// `None` is `inf`.
    pub fn at(alpha: Option<&Algebraic>) -> End {
        End {
            text: alpha.map_or("inf".into(), Algebraic::to_string),
            exact: alpha.and_then(Algebraic::to_real),
            approx: alpha.map_or(f64::INFINITY, Algebraic::approx),
        }
    }

    pub fn read(text: &str) -> Result<End, String> {
        let (exact, approx) = match text.parse::<Real>() {
            Ok(exact) => (Some(exact.clone()), exact.approx()),
            Err(_) if text == "inf" => (None, f64::INFINITY),
            Err(_) => (
                None,
                text.parse::<Algebraic>().map_err(|cause| format!("alpha {text:?}: {cause}"))?.approx(),
            ),
        };
        Ok(End { text: text.into(), exact, approx })
    }

    /// Exact where that is readable, and else rounded and marked so.
    pub fn short(&self) -> String {
        if self.exact.is_some() || self.approx.is_infinite() {
            self.text.clone()
        } else {
            rounded(self.approx)
        }
    }
}

/// The first decimals of a positive number, marked as such.
pub fn rounded(number: f64) -> String {
    format!("{:.5}…", (number * 1e5).floor() / 1e5)
}

/// The value of a function of `alpha`; `None` at a pole, or if it is no formula.
pub fn evaluate(formula: &str, alpha: Option<&Real>) -> Option<Ratio<Real>> {
    NumberReader::new(alpha.cloned()).ratio(formula).ok()
}

/// The same in floats, for showing only.
pub fn estimate(formula: &str, alpha: f64) -> Option<f64> {
    let nearby: Real = format!("{alpha:.14e}").parse().ok()?;
    evaluate(formula, Some(&nearby))?.approx()
}

/// Refuses what is no function of `alpha`, so that only formulas are ever set as formulas.
pub fn formula(text: &str) -> Result<String, String> {
    let unlikely_pole = Real::fraction(100_003, 31_607);
    let value = NumberReader::new(Some(unlikely_pole)).ratio(text);
    value.map(|_| text.into()).map_err(|cause| format!("cannot read the formula {text:?}: {cause}"))
}

impl Value {
    pub fn of_span(span: &Span) -> Result<Value, String> {
        Value::between(&span.from, &span.to, &span.ratio)
    }

    fn between(from: &str, to: &str, ratio: &str) -> Result<Value, String> {
        let (alpha, up_to) = (End::read(from)?, (from != to).then(|| End::read(to)).transpose()?);
        let at_point =
            alpha.exact.as_ref().filter(|_| up_to.is_none()).and_then(|alpha| evaluate(ratio, Some(alpha)));
        let ratio = at_point.map_or_else(|| formula(ratio), |ratio| Ok(ratio.to_string()))?;
        Ok(Value { alpha: Some(alpha), up_to, ratio })
    }

    /// Spans that differ only in their witness become one value.
    pub fn of_spans(spans: &[Span]) -> Result<Vec<Value>, String> {
        Value::merged(spans.iter().map(Value::of_span))
    }

    /// The pieces of an upper curve's formula.
    pub fn of_interval(interval: &Interval) -> Result<Vec<Value>, String> {
        let (bound, ends) = Bound::over(interval).map_err(|why| why.to_string())?;
        Value::merged(sweep(&ends.from, ends.to.as_ref(), |_, _| bound.value().to_string()).map(
            |(place, ratio)| match place {
                Place::At(alpha) => Value::between(&alpha.to_string(), &alpha.to_string(), &ratio),
                Place::Between(from, to) => {
                    Value::between(&from.to_string(), &to.map_or("inf".into(), |to| to.to_string()), &ratio)
                }
            },
        ))
    }

    fn merged(all: impl Iterator<Item = Result<Value, String>>) -> Result<Vec<Value>, String> {
        let mut values: Vec<Value> = Vec::new();
        for next in all {
            let next = next?;
            if let [.., interval, point] = &mut values[..]
                && next.up_to.is_some()
                && interval.ratio == next.ratio
                && point.agrees(&next.ratio)
            {
                interval.up_to = next.up_to;
                values.pop();
            } else {
                values.push(next);
            }
        }
        Ok(values)
    }

    /// For a value at one α, whether a function has it there.
    pub fn agrees(&self, formula: &str) -> bool {
        let alpha = self.alpha.as_ref().and_then(|alpha| alpha.exact.as_ref());
        let at_point = |formula| evaluate(formula, alpha).map(|ratio| ratio.to_string());
        self.ratio == formula || at_point(formula).is_some_and(|ratio| Some(ratio) == at_point(&self.ratio))
    }

    /// The ratio as a float, unless it is infinite or varies over an interval.
    pub fn approx(&self) -> Option<f64> {
        match (evaluate(&self.ratio, None), &self.alpha) {
            (Some(constant), _) => constant.approx(),
            (None, Some(alpha)) if self.up_to.is_none() => estimate(&self.ratio, alpha.approx),
            _ => None,
        }
    }
}

/// A ratio on an interval with or without its ends, or at one α.
#[derive(Clone)]
pub struct Stretch {
    pub value: Value,
    pub has_ends: [bool; 2],
}

impl Stretch {
    /// The same values, where each interval takes in the ends at which its function holds too.
    pub fn closed(values: &[Value]) -> Vec<Stretch> {
        let joins = |point: Option<&Value>, interval: Option<&Value>| {
            point.zip(interval).is_some_and(|(point, interval)| {
                point.up_to.is_none() && interval.up_to.is_some() && point.agrees(&interval.ratio)
            })
        };
        let stretch = |(k, own): (usize, &Value)| {
            let neighbours = [k.checked_sub(1), Some(k + 1)].map(|k| values.get(k?));
            let is_taken_in = neighbours.into_iter().any(|other| joins(Some(own), other));
            let has_ends = neighbours.map(|other| joins(other, Some(own)));
            (!is_taken_in).then(|| Stretch { value: own.clone(), has_ends })
        };
        values.iter().enumerate().filter_map(stretch).collect()
    }
}

impl Published {
    pub fn validated(self) -> Result<Published, String> {
        self.formula.iter().try_for_each(|text| formula(text).map(drop)).map(|()| self)
    }

    pub fn at(&self, alpha: Option<&Real>) -> Option<Ratio<Real>> {
        let values: Option<Vec<_>> = self.formula.iter().map(|formula| evaluate(formula, alpha)).collect();
        let values = values?;
        // Numbers with different square roots cannot be compared.
        let roots = values.iter().filter_map(|ratio| ratio.finite()?.radicand());
        roots.collect::<std::collections::HashSet<_>>().len().le(&1).then(|| values.into_iter().max())?
    }

    pub fn text(&self) -> String {
        match &self.formula[..] {
            [only] => only.clone(),
            several => format!("max({})", several.join(", ")),
        }
    }
}
