//! What an audited result claims. Its fields are private, so that a statement that the checker has accepted
//! is read from that certificate and cannot be changed afterwards.

use crate::game::Game;
use crate::value::{End, Value, formula};
use crate::verified::{Checked, Verified};
use distortion_check::format::{Certificate, Count, Kind};

pub struct Statement {
    game: Game,
    values: Vec<Value>,
    has_empty_facility: bool,
    checked: Checked,
}

impl Statement {
    pub fn of(verified: Verified) -> Result<Statement, String> {
        let unchecked = Statement::unchecked(verified.certificate(), String::new())?;
        Ok(Statement { checked: Ok(verified), ..unchecked })
    }

    /// What a certificate claims that is past the checker's limits, and `why` it is.
    pub fn unchecked(certificate: &Certificate, why: String) -> Result<Statement, String> {
        let (claim, spans) = (&certificate.claim, &certificate.spans);
        let alpha = claim.alpha.as_deref().map(End::read).transpose()?;
        let values = match (claim.kind, &claim.interval) {
            (_, Some(interval)) => Value::of_interval(interval)?,
            (Kind::Curve, _) => Value::of_spans(spans)?,
            _ => vec![Value { alpha, up_to: None, ratio: formula(&claim.bound)? }],
        };
        let mut witnesses = certificate.witnesses.iter().chain(spans.iter().map(|span| &span.witness));
        let has_empty_facility = witnesses.any(|witness| {
            witness.facilities.len() < claim.facilities
                || witness.facilities.iter().any(|x| x.capacity == Some(0))
        });
        let mut limits = certificate.family.iter().flat_map(|family| &family.facilities);
        let has_empty_facility = has_empty_facility || limits.any(|x| x.capacity == Some(Count::Whole(0)));
        Ok(Statement { game: Game::of(certificate)?, values, has_empty_facility, checked: Err(why) })
    }

    pub fn game(&self) -> &Game {
        &self.game
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn has_empty_facility(&self) -> bool {
        self.has_empty_facility
    }

    pub fn checked(&self) -> Result<&Verified, &String> {
        self.checked.as_ref()
    }
}
