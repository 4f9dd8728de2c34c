//! A profile file, for `attack`.

use crate::import::{Converted, Reading, convert, holds_ballots};
use crate::keys::agents::{self, Agents, Merged};
use crate::keys::facilities::Facilities;
use crate::keys::numbers::{self, Reader};
use crate::keys::sizes::{InN, Sizes};
use crate::keys::{declared, keywords, names, problem};
use crate::text::error::{Origin, abridged};
use crate::text::fields::Fields;
use crate::{Result, Source};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Assignment, Info, Layout, Objective, Profile, Report, Setting};

pub(crate) const AGENT_KEYS: &[&str] = &["count", "share", "ranking", "approves", "yes", "assigned"];

/// A valid profile, and what its file asks about it.
#[derive(Clone, Debug)]
pub struct ProfileFile<F = Real> {
    pub profile: Profile<F>,
    /// If its counts depend on n, the profile is one member of that family.
    pub in_n: Option<InN>,
    /// The group and the count of each `[[agents]]` table, since a user's rule may heed their order.
    pub listing: Vec<(usize, u64)>,
    /// How many facilities the ranking of each table names. The others are its last tier.
    pub listed: Vec<usize>,
    pub assigned: Option<Assignment>,
    /// In an election, the chance of each candidate.
    pub lottery: Option<Vec<F>>,
    /// How a file of ballots was read.
    pub notes: Vec<String>,
    /// In its canonical spelling.
    pub against: Option<String>,
    pub objective: Objective,
    pub expect: Option<Ratio<F>>,
}

/// `overrides` are pairs of a key and the text of its flag. Some may say how to read a file of ballots.
pub fn read_profile(source: &Source, overrides: &[(String, String)]) -> Result<ProfileFile> {
    read_member(source, overrides, None)
}

/// The same at one n, which is one of those in [`InN::large`].
pub fn read_member(source: &Source, overrides: &[(String, String)], n: Option<u64>) -> Result<ProfileFile> {
    let (reading, others) = Reading::from_flags(overrides)?;
    if holds_ballots(source, &reading) {
        return read_ballots(source.name(), convert(source, &reading)?, &others);
    } else if reading.capacities.is_some() {
        return Err(Origin::Flag("capacities")
            .error("this is for files of ballots; a profile lists its own capacities"));
    }
    reading.forbid_sheet_keys("a profile")?;
    read_written(source, overrides, n)
}

/// As the profile that `import` prints. Its ballots are valid for its own `info`, so they need not
/// go through that text, which takes hundreds of times their memory to parse.
fn read_ballots(name: &str, ballots: Converted, overrides: &[(String, String)]) -> Result<ProfileFile> {
    let read = |text: String| read_written(&Source::from_text(name, &text), overrides, None);
    if overrides.iter().any(|(key, _)| key == "questions") {
        return Err(Origin::Flag("questions")
            .error("ballots have no answers; `import` them, and add `yes` to each group"));
    } else if overrides.iter().any(|(key, _)| key == "info") {
        return Ok(ProfileFile { notes: ballots.notes.clone(), ..read(ballots.to_toml())? });
    }
    let mut file = read(ballots.toml_of_one_group())?;
    let winner = file.assigned.as_ref().and_then(|assigned| assigned[0].iter().position(|&sent| sent > 0));
    (file.profile.roster.groups, file.listing) = ballots.groups();
    file.assigned = winner.map(|winner| file.profile.roster.all_to(winner));
    Ok(ProfileFile { listed: ballots.listed(), notes: ballots.notes, ..file })
}

fn read_written(source: &Source, overrides: &[(String, String)], n: Option<u64>) -> Result<ProfileFile> {
    let header = Header::read(source, overrides, "a profile", n, stated_alpha)?;
    let Header { file, setting, facilities, .. } = &header;
    let all = agents::read_all(file, AGENT_KEYS, setting.info, facilities)?;
    let layout = match setting.info.dist {
        true => Some(header.layout()?),
        false => facilities.forbid_layout(file).map(|()| None)?,
    };
    let reports: Vec<Report> = all
        .iter()
        .map(|agents| stated_report(agents, setting.info, &facilities.names))
        .collect::<Result<_>>()?;
    let merged = agents::merge(&all, &reports, facilities);
    header.finish(merged, layout)
}

fn stated_report(agents: &Agents, info: Info, names: &[String]) -> Result<Report> {
    if info.is_ranked() && agents.ranking.is_none() {
        agents.table.required(
            "ranking",
            &format!("[{}]", abridged(names.iter().map(|name| format!("{name:?}")), ", ")),
        )?;
    }
    if info.app {
        agents.table.required("approves", &format!("{:?}", &names[..1]))?;
    }
    let report = Report::with_tiers(agents.ranking.unwrap_or_default(), agents.approves.unwrap_or_default());
    Ok(report.answering(agents.answers.unwrap_or(0)))
}

/// What profiles and instances share.
pub(crate) struct Header<'a, F> {
    pub file: Fields<'a>,
    pub setting: Setting<F>,
    pub reader: Reader<F>,
    pub facilities: Facilities<'a>,
}

/// What α is, and how the numbers of a file are read.
pub(crate) type Alpha<F> = fn(&Fields, Info) -> Result<(F, Reader<F>)>;

pub(crate) fn stated_alpha(file: &Fields, info: Info) -> Result<(Real, Reader)> {
    if info.has_alpha() {
        file.required("alpha", "2")?;
    }
    let alpha = file.optional("alpha", |node| numbers::alpha(node, &Reader::new(None)))?;
    Ok((alpha.clone().unwrap_or(Real::one()), Reader::new(alpha)))
}

impl<'a, F: Field> Header<'a, F> {
    pub fn read(
        source: &'a Source,
        overrides: &'a [(String, String)],
        kind: &str,
        n: Option<u64>,
        alpha: Alpha<F>,
    ) -> Result<Self> {
        let file = Fields::of_file(Some(source), overrides, kind, names::PROFILE)?;
        let (metric, info) = keywords::metric_and_info(&file)?;
        let facilities = Facilities::read(&file, problem::read(&file)?, Sizes::of(&file, n)?)?;
        keywords::check_places(&file, info, facilities.names.len())?;
        let info = declared::read(&file, info, facilities.names.len())?;
        let (alpha, reader) = alpha(&file, info)?;
        declared::share_root(&file, info, &reader)?;
        let setting = Setting::new(metric, info, if info.has_alpha() { alpha } else { F::one() });
        Ok(Header { file, setting, reader, facilities })
    }

    pub fn layout(&self) -> Result<Layout<F>> {
        self.facilities.layout(&self.file, self.setting.metric, &self.reader)
    }

    pub fn finish(
        self,
        Merged { roster, assigned, listing, listed }: Merged,
        layout: Option<Layout<F>>,
    ) -> Result<ProfileFile<F>> {
        let (winner, lottery) = problem::choice(&self.file, &self.facilities, &self.reader)?;
        let assigned = winner.map(|winner| roster.all_to(winner)).or(assigned);
        Ok(ProfileFile {
            in_n: self.facilities.sizes.0,
            lottery,
            notes: Vec::new(),
            against: self.file.optional("against", keywords::against)?,
            objective: keywords::objective(&self.file)?,
            expect: self.file.optional("expect", |node| numbers::ratio(node, &self.reader))?,
            profile: Profile { setting: self.setting, names: self.facilities.names, roster, layout },
            listing,
            listed,
            assigned,
        })
    }
}
