//! What a file declares to be known of each agent: assumptions, and her answers to questions.

use crate::Inequality;
use distortion_exact::{Field, NumberReader};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

pub const MAX_QUESTIONS: usize = 16;
pub const MAX_ASSUMPTIONS: usize = 64;

/// A binary digit for each question, which is 1 for yes.
pub type Answers = u16;

#[derive(Debug, PartialEq)]
struct Lists {
    assumptions: Vec<Inequality>,
    /// By name.
    questions: Vec<(String, Inequality)>,
}

/// Each different one is kept once for the whole run, so that an [`Info`](crate::Info) is as cheap to copy with it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Declared(Option<&'static Lists>);

impl Eq for Declared {}

impl Hash for Declared {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.map(std::ptr::from_ref).hash(state);
    }
}

impl Declared {
    /// There are at most [`MAX_QUESTIONS`].
    pub fn new(assumptions: Vec<Inequality>, questions: BTreeMap<String, Inequality>) -> Declared {
        static KEPT: Mutex<Vec<&Lists>> = Mutex::new(Vec::new());
        if assumptions.is_empty() && questions.is_empty() {
            return Declared(None);
        }
        let lists = Lists { assumptions, questions: questions.into_iter().collect() };
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|own| **own == lists).unwrap_or_else(|| {
            kept.push(Box::leak(Box::new(lists)));
            kept.len() - 1
        });
        Declared(Some(kept[known]))
    }

    /// As results, certificates and rule files have them.
    pub fn read(assumptions: &[String], questions: &BTreeMap<String, String>) -> Result<Declared, String> {
        if assumptions.len() > MAX_ASSUMPTIONS || questions.len() > MAX_QUESTIONS {
            return Err(format!("there may be {MAX_ASSUMPTIONS} assumptions and {MAX_QUESTIONS} questions"));
        }
        let read = |text: &String| Inequality::read(text).map_err(|cause| format!("{text:?}: {cause}"));
        let questions = questions.iter().map(|(name, text)| Ok::<_, String>((name.clone(), read(text)?)));
        Ok(Declared::new(assumptions.iter().map(read).try_collect()?, questions.try_collect()?))
    }

    /// The inverse of [`Declared::read`].
    pub fn texts(self) -> (Vec<String>, BTreeMap<String, String>) {
        let questions = self.questions().iter().map(|(name, own)| (name.clone(), own.to_string()));
        (self.assumptions().iter().map(Inequality::to_string).collect(), questions.collect())
    }

    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    pub fn assumptions(self) -> &'static [Inequality] {
        self.0.map_or(&[], |lists| &lists.assumptions)
    }

    pub fn questions(self) -> &'static [(String, Inequality)] {
        self.0.map_or(&[], |lists| &lists.questions)
    }

    pub fn all(self) -> impl Iterator<Item = &'static Inequality> {
        self.assumptions().iter().chain(self.questions().iter().map(|(_, own)| own))
    }

    pub fn has_questions(self) -> bool {
        !self.questions().is_empty()
    }

    pub fn uses_alpha(self) -> bool {
        self.all().any(Inequality::uses_alpha)
    }

    pub fn radicand(self) -> Option<u32> {
        self.all().find_map(Inequality::radicand)
    }

    /// Makes its square root that of `reader`. It is an error if that has another, or may have none.
    pub fn share_root<F: Field>(self, reader: &NumberReader<F>) -> Result<(), String> {
        let mut roots = self.all().filter_map(Inequality::radicand);
        roots.try_for_each(|root| {
            reader.plain(&format!("sqrt({root})")).map(drop).map_err(|cause| cause.to_string())
        })
    }

    /// The names of the questions with the answer yes; `None` if there is no question.
    pub fn yes(self, answers: Answers) -> Option<Vec<String>> {
        let said = self.questions().iter().enumerate().filter(|(k, _)| answers >> k & 1 == 1);
        self.has_questions().then(|| said.map(|(_, (name, _))| name.clone()).collect())
    }

    /// The inverse of [`Declared::yes`].
    pub fn answers(self, yes: Option<&[String]>) -> Result<Answers, String> {
        if yes.is_some() != self.has_questions() {
            return Err("a report has `yes` exactly if there are questions".into());
        }
        yes.unwrap_or_default().iter().try_fold(0, |answers, name| {
            let known = self.questions().iter().position(|(own, _)| own == name);
            Ok(answers | 1 << known.ok_or_else(|| format!("`yes` names {name:?}, which is no question"))?)
        })
    }
}
