//! The settings that lead from a front to a decision. They can only be understood once the objectives
//! are known.

use scalarize_core::{AnyMethod, Oracle, Pick, Sense};
use scalarize_results::text::number;
use scalarize_results::{Document, Entry};

use crate::error::Result;
use crate::run::Run;

pub(crate) struct Decision {
    senses: Vec<Sense>,
    /// One for each objective.
    pub(crate) limits: Vec<Option<f64>>,
    pub(crate) exact: Option<usize>,
    pub(crate) pick: Option<Pick>,
}

/// The objective with this name, in any case if that leaves no doubt.
fn find_objective(name: &str, objectives: &[String]) -> Option<usize> {
    let plain = |name: &str| scalarize_formats::composed(name.trim()).to_lowercase();
    let alike: Vec<_> =
        (0..objectives.len()).filter(|&at| plain(&objectives[at]) == plain(name)).collect();
    alike
        .iter()
        .copied()
        .find(|&at| [name, name.trim()].contains(&&*objectives[at]) || alike.len() == 1)
}

/// The sense that the request gives each objective.
pub(crate) fn senses(run: &Run, objectives: &[String]) -> Result<Vec<Sense>> {
    let Some(names) = &run.request.maximize else { return Ok(vec![Sense::Min; objectives.len()]) };
    let mut senses = vec![if names.is_empty() { Sense::Max } else { Sense::Min }; objectives.len()];
    for names in names {
        // A comma parts two names, unless it is in an objective's own.
        let is_one = find_objective(names, objectives).is_some();
        for name in names.split(|letter| letter == ',' && !is_one) {
            let lack =
                || input!("{}: {:?} is none of {objectives:?}", run.name("maximize"), name.trim());
            senses[find_objective(name, objectives).ok_or_else(lack)?] = Sense::Max;
        }
    }
    Ok(senses)
}

fn sign(sense: Sense) -> &'static str {
    if sense == Sense::Min { "<=" } else { ">=" }
}

fn limit(
    text: &str,
    names: &[String],
    senses: &[Sense],
) -> std::result::Result<(usize, f64), String> {
    let signs = [("<=", Sense::Min), ("≤", Sense::Min), (">=", Sense::Max), ("≥", Sense::Max)];
    let split = |&(sign, sense): &(&str, Sense)| Some((text.rsplit_once(sign)?, sense));
    let parts = signs.iter().filter_map(split).min_by_key(|((_, value), _)| value.len());
    let ((name, value), sense) = parts.ok_or("it has no <= or >=")?;
    let j =
        find_objective(name, names).ok_or_else(|| format!("{:?} is no objective", name.trim()))?;
    let number = value.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let number = number.ok_or_else(|| format!("{:?} is no finite number", value.trim()))?;
    let kind = if senses[j] == Sense::Min { "minimised" } else { "maximised" };
    let wrong_sign = || format!("{:?} is {kind}, so its limit has {}", names[j], sign(senses[j]));
    (sense == senses[j]).then_some((j, number)).ok_or_else(wrong_sign)
}

fn pick(text: &str, names: &[String], senses: &[Sense], run: &Run) -> Result<Pick> {
    let weights = || text.split(',').map(|word| word.trim().parse().ok()).collect::<Option<_>>();
    let balanced = text.eq_ignore_ascii_case("balanced").then_some(Pick::Balanced);
    let pick = balanced
        .or_else(|| find_objective(text, names).map(Pick::Objective))
        .or_else(|| weights().map(Pick::Weights));
    pick.filter(|pick| pick.among(&[vec![0.0; names.len()]], senses).is_some()).ok_or_else(|| {
        let (setting, count) = (run.name("pick"), names.len());
        input!("{setting} {text:?}: give balanced, one of {names:?}, or {count} weights W1,W2,.. of 0 or more, not all 0")
    })
}

impl Run {
    /// The position of the solution that the request's `pick` chooses in any result, or else the balanced one.
    pub fn pick_from(&self, result: &Document) -> Result<Option<usize>> {
        let rule = pick(
            self.request.pick.as_deref().unwrap_or("balanced"),
            result.objectives(),
            result.senses(),
            self,
        )?;
        Ok(rule.among(&Vec::from_iter(result.entries().iter().map(Entry::point)), result.senses()))
    }
}

impl Decision {
    pub(crate) fn about(run: &Run, names: &[String], oracle: &impl Oracle) -> Result<Self> {
        Self::new(run, names, (0..names.len()).map(|j| oracle.sense(j)).collect())
    }

    pub(crate) fn new(run: &Run, names: &[String], senses: Vec<Sense>) -> Result<Self> {
        let (request, mut limits) = (&run.request, vec![None::<f64>; names.len()]);
        for text in &request.limit {
            let (j, value) = limit(text, names, &senses).map_err(|cause| {
                let (setting, example) = (run.name("limit"), format!("{}{}60", names[0], sign(senses[0])));
                input!(
                    "{setting} {text:?}: {cause}. Write {setting} 'NAME<=V', or 'NAME>=V' for a maximised \
                     objective, such as '{example}'; the names are {names:?}"
                )
            })?;
            let tighter = if senses[j] == Sense::Min { f64::min } else { f64::max };
            limits[j] = Some(tighter(limits[j].unwrap_or(value), value));
        }
        let find = |name: &String| {
            find_objective(name, names)
                .ok_or_else(|| input!("{} NAME: {name:?} is none of {names:?}", run.name("exact")))
        };
        let exact = request.exact.as_ref().map(find).transpose()?;
        let pick = request.pick.as_ref().map(|text| pick(text, names, &senses, run)).transpose()?;
        Ok(Self { senses, limits, exact, pick })
    }

    fn limited(&self) -> impl Iterator<Item = (usize, f64)> {
        self.limits.iter().enumerate().filter_map(|(j, limit)| Some((j, (*limit)?)))
    }

    pub(crate) fn narrow(&self, method: AnyMethod) -> AnyMethod {
        let method = self.limited().fold(method, |method, (j, limit)| match self.senses[j] {
            Sense::Min => method.limit(j, ..=limit),
            Sense::Max => method.limit(j, limit..),
        });
        self.exact.into_iter().fold(method, AnyMethod::exact)
    }

    /// Says that nothing is within the limits, and how near the solutions that were found come.
    pub(crate) fn out_of_reach(&self, names: &[String], best: &[f64], nearest: &[f64]) -> String {
        let wish =
            |(j, limit): (usize, f64)| format!("{} {} {limit}", names[j], sign(self.senses[j]));
        let value = |point: &[f64], j: usize| format!("{} {}", names[j], number(point[j]));
        let wishes: Vec<_> = self.limited().map(wish).collect();
        let values: Vec<_> = (0..names.len()).map(|j| value(nearest, j)).collect();
        let mut text = format!(
            "no solution has {}; the nearest found has {}",
            wishes.join(" and "),
            values.join(", ")
        );
        if wishes.len() > 1 {
            let alone: Vec<_> = self.limited().map(|(j, _)| value(best, j)).collect();
            text += &format!("; one at a time, the best found are {}", alone.join(", "));
        }
        text
    }
}
