//! What leads the document of an election: each candidate's ratio, the rules' winners, and the best lottery.

use crate::figures::bars;
use crate::prose::argument::Float;
use crate::prose::block::{Block, Cell, Line, Tabular, prose};
use crate::prose::entry::Entry;
use crate::prose::phrases::in_decimals;
use crate::prose::typeset::Medium;
use distortion_exact::Field;
use distortion_results::standings::{BestLottery, Standings};

fn exact_and_about(table: &mut Tabular, title: &str, number: impl Fn(usize) -> (String, Option<f64>)) {
    table.add_column(prose(title, []), |row| vec![Cell::Math(number(row).0)]);
    table.add_column(prose("about", []), |row| {
        in_decimals(&number(row).0, number(row).1).into_iter().map(Cell::Math).collect()
    });
}

fn table(standings @ Standings { candidates, lottery, .. }: &Standings) -> Tabular {
    let order = standings.best_first();
    let mut table =
        Tabular::new("candidate", order.iter().map(|&x| vec![Cell::Name(candidates[x].name.clone())]));
    exact_and_about(&mut table, "ratio", |row| {
        (candidates[order[row]].ratio.to_string(), candidates[order[row]].ratio_float)
    });
    if let Some(BestLottery { chances, .. }) = lottery {
        exact_and_about(&mut table, "chance in the best lottery", |row| {
            (chances[order[row]].to_string(), Some(chances[order[row]].approx()))
        });
    }
    table
}

fn of_lottery(BestLottery { ratio, certified, is_stored, .. }: &BestLottery) -> Line {
    let about = in_decimals(&ratio.to_string(), ratio.approx()).map(|decimals| format!(" ≈ {decimals}"));
    let source = if *is_stored { "is the file's word" } else { "rests on the engine alone" };
    let text = match certified.is_set() {
        true => format!(
            "The checker has verified that no lottery has a ratio below {{}}. That the one shown reaches it {source}."
        ),
        false => format!("That the lottery shown is the best, with the ratio {{}}, {source}."),
    };
    prose(&text, [Cell::Math(format!("{ratio}{}", about.unwrap_or_default()))])
}

/// The chart, and what follows it. `number` is the entry's in the report.
pub(crate) fn of(entry: &Entry, number: usize, medium: Medium) -> Option<(Float, Vec<Block>)> {
    let standings = entry.standings.as_ref()?;
    let check = match standings.candidates.iter().all(|own| own.certified.is_set()) {
        true => "The checker has verified each ratio as a lower bound.",
        false => "The checker has not seen these ratios.",
    };
    let marks =
        if standings.winners.is_empty() { "" } else { " Under each bar are the rules by which she may win." };
    let caption = prose(
        &format!(
            "The election of result ${number}$. A candidate's ratio is the most by which her {} cost can exceed that of the \
             best candidate, as a factor, wherever the ballots allow the voters to be. {check}{marks}",
            entry.game().objective
        ),
        [],
    );
    let float = Float { key: format!("standings-{number}"), drawing: bars::draw(standings, medium), caption };
    let lottery = standings.lottery.as_ref().map(|own| Block::Paragraph(of_lottery(own)));
    Some((float, [Block::Tabular(table(standings))].into_iter().chain(lottery).collect()))
}
