//! A rule in Rust, for two facilities: the one in demand takes first those who approve only it.
//! The paper "Metric Facility Assignment with Partial Information" calls it TwoPriorityMatch, and
//! its Theorem 4.1 gives the ratio max(1 + 2/alpha, (3*alpha - 1)/(alpha + 1)).

use distortion::{Profile, Rule, search_rule};

struct PickyFirst;

impl Rule for PickyFirst {
    fn assignments(&self, profile: &Profile) -> Vec<Vec<usize>> {
        // How much an agent wants facility 0: 2 if she approves only it, down to -2.
        let keenness = |agent: &distortion::Agent| {
            let strength = if agent.approves().len() == 1 { 2 } else { 1 };
            if agent.ranking()[0] == 0 { strength } else { -strength }
        };
        let keenness: Vec<i32> = profile.agents().iter().map(keenness).collect();
        let agents = 0..keenness.len();
        let is_fair = |choice: &Vec<usize>| {
            let at = |x: usize| agents.clone().filter(move |&i| choice[i] == x).map(|i| keenness[i]);
            at(0).count() as u64 == profile.capacities()[0] && at(0).all(|a| at(1).all(|b| a >= b))
        };
        // Every tie is returned, which is what makes the two declarations below true.
        let choice = |bits: usize| agents.clone().map(|i| bits >> i & 1).collect();
        (0..1 << keenness.len()).map(choice).filter(is_fair).collect()
    }

    fn is_anonymous(&self) -> bool {
        true
    }

    fn is_symmetric(&self) -> bool {
        true
    }
}

fn main() -> Result<(), distortion::Error> {
    let config = r#"
        info = ["ord", "app"]
        alpha = "1+sqrt(2)"
        facilities = 2
        agents = 4
        expect = "2*sqrt(2)-1"
    "#;
    search_rule(config, PickyFirst)?.iter().for_each(|finding| print!("{finding}"));
    Ok(())
}

#[test]
fn it_meets_the_papers_bound() {
    main().unwrap();
}
