//! Other papers' claims, each with the files of `search-configs/literature/` that test it.

use distortion_engine::commands::literature::{Claim, Request, Test};
use distortion_engine::{ConfigInput, Options};
use distortion_input::Source;

/// A config by its name, with `agents` overridden where a number or `all` follows.
macro_rules! searches {
    ($($name:literal $(with $agents:tt)?),* $(,)?) => {
        vec![$(ConfigInput {
            source: Some(Source::from_text($name, include_str!(concat!("../search-configs/literature/", $name, ".toml")))),
            overrides: vec![$(("agents".into(), stringify!($agents).into()))?],
        }),*]
    };
}

const CARAGIANNIS: &str = "Caragiannis et al., arXiv 1602.08023";
const ANARI: &str = "Anari, Charikar, Ramakrishnan, arXiv 2305.12119";
const FILOS_RATSIKAS: &str = "Filos-Ratsikas et al., arXiv 2502.00149";
const BHARDWAJ: &str = "Anshelevich, Bhardwaj, Postl, AAAI 2015";
const KIZILKAYA: &str = "Kizilkaya, Kempe, arXiv 2206.07098";
const CHARIKAR: &str = "Charikar, Ramakrishnan, arXiv 2111.03694";
const ANSHELEVICH: &str = "Anshelevich et al., arXiv 2305.14024";

/// Every claim.
pub fn request(options: Options) -> Request {
    let claim = |id, source, says, test, searches| Claim { id, source, says, test, searches };
    let claims = vec![
        claim(
            "serial-dictatorship",
            CARAGIANNIS,
            "With f = n, serial dictatorship has ratio 2^n - 1",
            Test::Each,
            searches![
                "serial-dictatorship-2",
                "serial-dictatorship-3",
                "serial-dictatorship-4",
                "serial-dictatorship-5"
            ],
        ),
        claim(
            "augmentation",
            CARAGIANNIS,
            "With augmentation g >= 3, it has ratio at most g/(g-2)",
            Test::Each,
            searches!["augmentation-3", "augmentation-4", "augmentation-3" with all, "augmentation-4" with all],
        ),
        claim(
            "rankings",
            ANARI,
            "With rankings and f = n, every algorithm has a ratio of order at least log n",
            Test::Undecidable("no finite search decides an order of growth"),
            searches!["rankings-2", "rankings-4", "rankings-8"],
        ),
        claim(
            "rep-match",
            ANARI,
            "RepMatch has a ratio of order at most n^2",
            Test::Undecidable("that rule is not built in, and the bound names no constant"),
            Vec::new(),
        ),
        claim(
            "line",
            FILOS_RATSIKAS,
            "On the line, rankings achieve 3 in every centrum (searched one centrum at a time)",
            Test::Each,
            searches![
                "line-max", "line-centrum-2", "line-centrum-3", "line-social",
                "line-max" with all, "line-centrum-2" with all, "line-centrum-3" with all, "line-social" with all,
            ],
        ),
        claim(
            "winner",
            BHARDWAJ,
            "In an election, every deterministic rule has ratio at least 3",
            Test::Each,
            searches!["winner-any", "winner-any" with all],
        ),
        claim(
            "plurality",
            BHARDWAJ,
            "Plurality has ratio 2f - 1",
            Test::Each,
            searches!["plurality-3", "plurality-4", "plurality-3" with all, "plurality-4" with all],
        ),
        claim(
            "borda",
            BHARDWAJ,
            "Borda has ratio 2f - 1",
            Test::Each,
            searches!["borda-3", "borda-4", "borda-3" with all, "borda-4" with all],
        ),
        claim(
            "copeland",
            BHARDWAJ,
            "Copeland has ratio at most 5",
            Test::Limit,
            searches!["copeland" with 10, "copeland" with 100, "copeland" with all],
        ),
        claim(
            "plurality-veto",
            KIZILKAYA,
            "Plurality veto has ratio 3",
            Test::Each,
            searches!["plurality-veto-3", "plurality-veto-4", "plurality-veto-3" with all, "plurality-veto-4" with all],
        ),
        claim(
            "winner-lottery",
            CHARIKAR,
            "With three candidates, every lottery has ratio at least 2.0261",
            Test::Limit,
            searches!["winner-lottery" with 10, "winner-lottery" with 100, "winner-lottery"],
        ),
        claim(
            "winner-lottery-4",
            CHARIKAR,
            "With four candidates, every lottery has ratio at least 2.0496, rounded",
            Test::Limit,
            searches!["winner-lottery-4"],
        ),
        claim(
            "winner-approvals",
            ANSHELEVICH,
            "With distances, rankings and approvals, 1+sqrt(2) is the best possible in an election",
            Test::Undecidable(
                "these sizes stay within it, and do not come near enough to show that it is the limit",
            ),
            searches!["winner-approvals-2", "winner-approvals-3"],
        ),
    ];
    Request { claims, options }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_config_is_used_and_cites_the_source_of_its_claim() {
        let folder =
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/search-configs/literature")).unwrap();
        let files = folder.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut used = BTreeSet::new();
        for claim in request(Options::default()).claims {
            for config in claim.searches.into_iter().filter_map(|search| search.source) {
                assert!(config.text().contains(claim.source), "{}", config.name());
                used.insert(format!("{}.toml", config.name()));
            }
        }
        assert_eq!(BTreeSet::from_iter(files), used);
    }
}
