//! A random election, written in every layout.

use crate::{Election, election};
use itertools::Itertools;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

pub struct Drawn {
    names: Vec<&'static str>,
    ballots: Vec<Vec<&'static str>>,
}

impl Drawn {
    /// Every rotation of the names is a ballot, so that each column shows what it is.
    pub fn new(seed: u64) -> Drawn {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let pools = [
            ["Oak", "E", "N", "Fir", "Yew", "Box"],
            ["Project 1", "Project 2", "Project 3", "Project 4", "Project 5", "Project 6"],
            ["Student Union", "Year Book", "Group A", "Ward", "São Tomé", "O'Neil"],
        ];
        let names = pools[seed as usize % 3][..rng.random_range(3..=6)].to_vec();
        let rotation = |k: usize| [&names[k..], &names[..k]].concat();
        let mut ballots = (0..names.len()).map(rotation).collect_vec();
        for _ in 0..rng.random_range(2..30) {
            let mut order = names.clone();
            order.shuffle(&mut rng);
            ballots.push(order[..rng.random_range(1..=names.len())].to_vec());
        }
        ballots.extend([vec![names[1]], vec![names[1]]]);
        ballots.shuffle(&mut rng);
        Drawn { names, ballots }
    }

    pub fn election(&self) -> Election {
        let tiers = |ballot: &Vec<&str>| (1, ballot.iter().map(|name| vec![name.to_string()]).collect());
        election(&self.names, self.ballots.iter().map(tiers))
    }

    fn titles(&self, title: impl Fn(usize, &str) -> String) -> String {
        self.names.iter().enumerate().map(|(x, name)| title(x + 1, name)).join(",")
    }

    fn rows(&self, row: impl Fn(usize, &[&str]) -> String) -> String {
        self.ballots.iter().enumerate().map(|(k, ballot)| row(k, ballot) + "\n").collect()
    }

    fn counted(&self, row: impl Fn(usize, &[&str]) -> String) -> String {
        self.ballots
            .iter()
            .counts()
            .into_iter()
            .sorted()
            .map(|(ballot, count)| row(count, ballot) + "\n")
            .collect()
    }

    fn places(&self, ballot: &[&str], blank: &str) -> String {
        (0..self.names.len()).map(|k| ballot.get(k).unwrap_or(&blank)).join(",")
    }

    fn ranks(&self, ballot: &[&str], blank: &str) -> String {
        let rank = |name| {
            ballot.iter().position(|other| other == name).map_or(blank.into(), |k| (k + 1).to_string())
        };
        self.names.iter().map(rank).join(",")
    }

    fn numbers(&self, ballot: &[&str], separator: &str) -> String {
        ballot
            .iter()
            .map(|name| self.names.iter().position(|other| other == name).unwrap() + 1)
            .join(separator)
    }

    /// Each with the flags that it needs.
    pub fn sheets(&self) -> Vec<(String, String)> {
        let (m, plain) = (self.names.len(), self.titles(|_, name| name.into()));
        let (places, grid) =
            (self.titles(|k, _| format!("Choice {k}")), self.titles(|_, name| format!("Rank them [{name}]")));
        let record = |blank: &str| {
            format!("Precinct,{}\n", self.titles(|k, _| format!("rank{k}")))
                + &self.rows(|k, b| {
                    format!("P{},{}", k % 2, self.places(b, if blank.is_empty() { b[0] } else { blank }))
                })
        };
        let ranked = |titles: &str, blank| {
            format!("Name,{titles}\n") + &self.rows(|k, b| format!("p{k},{}", self.ranks(b, blank)))
        };
        let with_year = |titles: &str| {
            format!("Name,Year of study,{titles}\n")
                + &self.rows(|k, b| format!("p{k},{},{}", k % 3 + 1, self.ranks(b, "")))
        };
        let long = |k: usize, b: &[&str]| {
            b.iter().zip(1..).map(|(name, rank)| format!("b{k},{rank},{name}")).join("\n")
        };
        let recognised = [
            format!("Name,{places},Comments\n")
                + &self.rows(|k, b| format!("p{k},{},\"A \"\"fine\"\" list,\nthanks \"", self.places(b, ""))),
            format!("{places},Number of voters\n")
                + &self.counted(|count, b| format!("{},{count}", self.places(b, ""))),
            format!("{plain},#\n") + &self.counted(|count, b| format!("{},{count}", self.ranks(b, ""))),
            self.rows(|k, b| format!("p{k},{}", b.join(","))),
            self.rows(|_, b| b.join(",")),
            record("skipped"),
            record("undervote"),
            record("overvote"),
            record(""),
            ranked(&plain, ""),
            ranked(&grid, ""),
            with_year(&grid),
            "ID,Email,Which are best?\n".to_string()
                + &self.rows(|k, b| format!("{k},anonymous,{};", b.join(";"))),
            "Name,Ranking\n".to_string() + &self.rows(|k, b| format!("p{k},{}", b.join(" > "))),
            "ballot_id,rank,choice\n".to_string() + &self.rows(long),
            format!(
                "Status,Finished,{}\nResponse Type,Finished,{}\n{}\n",
                self.titles(|k, _| format!("Q1_{k}")),
                self.titles(|_, name| format!("Order them - {name}")),
                (0..m + 2).map(|k| format!("\"{{\"\"ImportId\"\":\"\"{k}\"\"}}\"")).join(",")
            ) + &self.rows(|_, b| format!("0,1,{}", self.ranks(b, ""))),
            format!(
                "{m} 1\n{}0\n{}\n\"North\"\n",
                self.counted(|count, b| format!("{count} {} 0", self.numbers(b, " "))),
                self.names.iter().map(|name| format!("\"{name}\"")).join("\n")
            ),
            format!(
                "{m},1,\n{}{}\"North\",\n",
                self.counted(|count, b| format!("{count},{},", self.numbers(b, ","))),
                self.names
                    .iter()
                    .zip(1..)
                    .map(|(name, k)| format!("\"Candidate {k}\",\"{name}\",\"Party\",\n"))
                    .join("")
            ),
        ];
        let stated = [
            (ranked(&plain, "0"), "--blank 0".into()),
            (ranked(&plain, "-"), "--blank -".into()),
            (ranked(&plain, "99"), "--blank 99".into()),
            (ranked(&grid, "N/A"), "--blank n/a".into()),
            (record("keine"), "--blank keine".into()),
            (record("No choice"), "--blank No choice".into()),
            (with_year(&plain), format!("--sheet-layout ranks --columns 3-{}", m + 2)),
            (
                format!("Anzahl,{places}\n")
                    + &self.counted(|count, b| format!("{count},{}", self.places(b, ""))),
                "--count-column Anzahl".into(),
            ),
            (self.counted(|count, b| format!("{count},{}", self.places(b, ""))), "--count-column 1".into()),
            (
                format!("Who,{}\n", self.titles(|k, _| format!("Q{k}")))
                    + &self.rows(|k, b| format!("p{k},{}", self.places(b, ""))),
                format!("--sheet-layout choices --columns 2-{} --header-rows 1", m + 1),
            ),
            (
                format!("name,{}\n", self.titles(|k, _| (k - 1).to_string()))
                    + &self.rows(|k, b| format!("p{k},{}", self.places(b, ""))),
                format!("--sheet-layout choices --columns 2-{}", m + 1),
            ),
            (
                self.rows(|k, b| format!("{},{}", ["North", "South"][k % 2], b.join(","))),
                format!("--sheet-layout choices --columns 2-{}", m + 1),
            ),
        ];
        recognised.into_iter().map(|text| (text, String::new())).chain(stated).collect()
    }
}
