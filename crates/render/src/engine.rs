//! What a document asks of the engine, where a results file holds less than a certificate.

use crate::error::LoadError;
use crate::game::Game;
use crate::verified::Checked;
use distortion_check::format::Span;
use distortion_exact::{Algebraic, Ratio, Real};
use distortion_model::{Assignment, Objective, Profile};

pub trait Engine {
    /// The exact ratio of one profile, or of one for each α of the game's menu, and the checker's
    /// word on it. `given` or `lottery` takes the place of the game's opponent.
    fn attack(
        &self,
        game: &Game,
        objective: Objective,
        profiles: &[Profile<Real>],
        given: Option<Assignment>,
        lottery: Option<Vec<Vec<Real>>>,
    ) -> Result<(Ratio<Real>, Checked), LoadError>;

    /// The evidence for a family's curve between two values of α; `None` is infinity.
    fn spans(
        &self,
        game: &Game,
        min_capacity: u64,
        from: &Algebraic,
        to: Option<&Algebraic>,
    ) -> Result<Vec<Span>, LoadError>;
}
