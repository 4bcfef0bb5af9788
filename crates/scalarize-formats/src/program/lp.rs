//! LP files, with one objective or a `multi-objectives` section.

mod headings;
mod names;
mod scan;
mod token;

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use super::writer::Habits;
use super::{
    LinearConstraint, LinearObjective, LinearProgram, LinearTerm, LinearVariable, Role, bound,
    decimal, unsupported,
};
use crate::options::number;
use crate::{Cause, Error, Source};
use token::{Kind, Relation, Section, Token};

/// Whether `word` says to maximise, if it is a sense at all.
pub(super) fn sense(word: &str) -> Option<bool> {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimize" | "minimise" | "minimum" => Some(false),
        "max" | "maximize" | "maximise" | "maximum" => Some(true),
        _ => None,
    }
}

#[derive(Default)]
struct Sum {
    terms: Vec<LinearTerm>,
    constants: Vec<f64>,
}

struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<Token<'a>>,
    at: usize,
    numbers: HashMap<&'a str, usize>,
    program: LinearProgram,
}

pub(super) fn read(source: &Source, role: Role) -> Result<LinearProgram, Error> {
    let (tokens, note) = scan::scan(source)?;
    let program = LinearProgram { notes: Vec::from_iter(note), ..LinearProgram::default() };
    let mut parser = Parser { source, tokens, at: 0, numbers: HashMap::new(), program };
    parser.objectives(role)?;
    parser.sections()?;
    if let [objective] = &mut parser.program.objectives[..]
        && let Some((text, line)) = commented_constant(source.text())
    {
        let constant = number(text).map_err(|cause| source.error(cause).on_line(line))?;
        objective.constant = decimal::sum([objective.constant, constant]);
    }
    Ok(parser.program)
}

/// GLPK writes an objective's constant only in a comment.
fn commented_constant(text: &str) -> Option<(&str, usize)> {
    text.lines().zip(1..).find_map(|(text, line)| {
        Some((text.trim().strip_prefix("\\* constant term = ")?.strip_suffix(" *\\")?, line))
    })
}

/// One term per variable, in the order of first use.
fn merged(terms: Vec<LinearTerm>) -> Vec<LinearTerm> {
    if terms.is_sorted_by(|a, b| a.variable < b.variable) {
        return terms;
    }
    let mut coefficients: HashMap<usize, Vec<f64>> = HashMap::new();
    terms.iter().for_each(|t| coefficients.entry(t.variable).or_default().push(t.coefficient));
    let total = |LinearTerm { variable, .. }| {
        Some(LinearTerm { variable, coefficient: decimal::sum(coefficients.remove(&variable)?) })
    };
    terms.into_iter().filter_map(total).collect()
}

fn reversed(relation: Relation) -> Relation {
    match relation {
        Relation::AtMost => Relation::AtLeast,
        Relation::AtLeast => Relation::AtMost,
        Relation::Equal => Relation::Equal,
    }
}

/// `range`, with the ends replaced that `relation` speaks of.
fn limited(range: RangeInclusive<f64>, relation: Relation, value: f64) -> RangeInclusive<f64> {
    match relation {
        Relation::AtMost => *range.start()..=value,
        Relation::AtLeast => value..=*range.end(),
        Relation::Equal => value..=value,
    }
}

impl<'a> Parser<'a> {
    fn ahead(&self, steps: usize) -> Token<'a> {
        self.tokens[(self.at + steps).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn take_if(&mut self, wanted: impl Fn(Token) -> bool) -> Option<Token<'a>> {
        let token = Some(self.peek()).filter(|&token| wanted(token))?;
        self.at += 1;
        Some(token)
    }

    fn take(&mut self, kind: Kind) -> Option<Token<'a>> {
        self.take_if(|token| token.kind == kind)
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.take_if(|token| token.kind != Kind::Label && token.text.eq_ignore_ascii_case(word))
            .is_some()
    }

    fn error(&self, token: Token, cause: Cause) -> Error {
        self.source.error(cause).on_line(token.line)
    }

    fn unexpected(&self, what: &str) -> Error {
        self.error(self.peek(), Cause::expected(what, self.peek().text))
    }

    fn objectives(&mut self, role: Role) -> Result<(), Error> {
        let opening = self.peek();
        let is_maximised =
            sense(opening.text).ok_or_else(|| self.unexpected("Minimize or Maximize"))?;
        self.at += 1;
        let start = self.at;
        // Xpress lists its objectives without a keyword.
        let is_ranked = self.peek().kind == Kind::Label
            && self.ahead(1).is_attribute()
            && self.ahead(2).kind == Kind::Relation(Relation::Equal);
        let is_multiple =
            is_ranked || ["multi", "-", "objectives"].iter().all(|word| self.take_word(word));
        if is_multiple {
            self.ranked_objectives(is_maximised)?;
        } else {
            self.at = start;
            let name = self.take(Kind::Label).map_or("", |label| label.text);
            self.objective(name, is_maximised)?;
        }
        let remedy = "list them by name under \"Minimize multi-objectives\" or \"Maximize \
                      multi-objectives\" (constraints are never read as objectives)";
        let count = self.program.objectives.len();
        let admitted = role.admit(count, remedy).map_err(|cause| self.error(opening, cause));
        match self.peek().kind {
            // A variable that was taken for a heading has cut the objectives short.
            Kind::Section(Section::Generals | Section::Binaries | Section::Bounds)
                if self.ahead(1).kind == Kind::Label && count < 2 && is_multiple =>
            {
                Err(self.heading_or_variable(self.peek()))
            }
            Kind::Section(_) => admitted,
            _ if count < 2 && role == Role::Alone => admitted,
            _ => Err(self.unexpected("+, - or a section")),
        }
    }

    fn objective(&mut self, name: &str, is_maximised: bool) -> Result<(), Error> {
        let Sum { terms, constants } = self.sum()?;
        let (name, constant) = (name.into(), decimal::sum(constants));
        self.program.objectives.push(LinearObjective { name, terms, constant, is_maximised });
        Ok(())
    }

    fn ranked_objectives(&mut self, is_maximised: bool) -> Result<(), Error> {
        let (mut is_ranked, mut reversals) = (false, Vec::new());
        while let Some(label) = self.take(Kind::Label) {
            if self.program.objectives.iter().any(|objective| objective.name == label.text) {
                return Err(
                    self.error(label, Cause::expected("a new objective's name", label.text))
                );
            }
            let mut is_reversed = false;
            while self.ahead(1).kind == Kind::Relation(Relation::Equal) {
                let name = self.peek().text.to_ascii_lowercase();
                if !self.peek().is_attribute() {
                    return Err(self.unexpected("Priority, Weight, AbsTol or RelTol"));
                }
                self.at += 2;
                is_reversed |= self.limit()? < 0.0 && name == "weight";
                is_ranked = true;
            }
            reversals.extend(is_reversed.then(|| label.text.to_owned()));
            self.objective(label.text, is_maximised != is_reversed)?;
        }
        if !matches!(self.peek().kind, Kind::Section(_)) {
            return Err(self.unexpected("+, -, an objective's name and a colon, or a section"));
        }
        if is_ranked {
            self.program.note_ranking(&reversals);
        }
        Ok(())
    }

    fn heading_or_variable(&self, heading: Token) -> Error {
        let message = format!(
            "{:?} is a heading and a variable; rename the variable, or save the model as MPS",
            heading.text
        );
        self.error(heading, Cause::Ambiguous(message))
    }

    fn check_is_no_variable(&self, heading: Token) -> Result<(), Error> {
        if self.numbers.contains_key(heading.text) {
            return Err(self.heading_or_variable(heading));
        }
        Ok(())
    }

    fn sections(&mut self) -> Result<(), Error> {
        let (mut binaries, mut early, mut has_rows) = (Vec::new(), Vec::new(), false);
        let (mut has_cuts, mut unused) = (false, None);
        let (mut integers, mut bounded) = (Vec::new(), HashSet::new());
        loop {
            let heading = self.peek();
            let Kind::Section(section) = heading.kind else { return Err(self.unexpected("End")) };
            self.check_is_no_variable(heading)?;
            has_rows |= section == Section::Constraints;
            early.extend((!has_rows).then_some(heading));
            self.at += 1;
            if section == Section::End {
                break;
            }
            while !matches!(self.peek().kind, Kind::Section(_) | Kind::Nothing) {
                match section {
                    Section::Constraints | Section::Lazy => {
                        let row = self.constraint()?;
                        self.program.constraints.push(row);
                    }
                    Section::UserCuts => {
                        self.constraint()?;
                        has_cuts = true;
                    }
                    Section::Bounds => _ = bounded.insert(self.bounds()?),
                    Section::Unsupported(what) => {
                        return Err(self.error(heading, unsupported(what)));
                    }
                    Section::Generals | Section::Binaries | Section::End => {
                        let (token, known) = (self.peek(), self.program.variables.len());
                        let at = self.variable()?;
                        unused = unused.or((at == known).then_some(token.text));
                        self.program.variables[at].is_integer = true;
                        binaries.extend((section == Section::Binaries).then_some(at));
                        integers.extend(
                            heading.text.to_ascii_lowercase().starts_with("int").then_some(at),
                        );
                    }
                }
            }
        }
        // A heading before the constraints may have been the last variable of an objective.
        early.into_iter().try_for_each(|heading| self.check_is_no_variable(heading))?;
        if has_cuts {
            self.program.note_cuts();
        }
        self.program.notes.extend(unused.map(|name| {
            format!(
                "{name:?} is not a known heading, so it is read as an integer that nothing uses"
            )
        }));
        integers.retain(|at| !bounded.contains(at) && !binaries.contains(at));
        if let Some(&first) = integers.first() {
            let (name, are_binary) = (
                &self.program.variables[first].name,
                Habits::of(self.source.text()).integers_are_binary,
            );
            let taken = if are_binary {
                "is at most 1, as the tool that saved it means"
            } else {
                "has no upper bound, though to CPLEX and Xpress it is at most 1"
            };
            let note = format!(
                "a variable under Integers without bounds, such as {name:?}, {taken}; Generals or Binaries leaves no doubt"
            );
            self.program.notes.push(note);
            binaries.extend(integers.into_iter().filter(|_| are_binary));
        }
        for at in binaries {
            let variable = &mut self.program.variables[at];
            (variable.lower, variable.upper) = (variable.lower.max(0.0), variable.upper.min(1.0));
        }
        self.take(Kind::Nothing).map(drop).ok_or_else(|| self.unexpected("nothing after End"))
    }

    fn variable(&mut self) -> Result<usize, Error> {
        if self.peek().is_infinity() {
            let message = format!(
                "{:?} means infinity, but stands where a variable must; rename the variable, or \
                 save the model as MPS",
                self.peek().text
            );
            return Err(self.error(self.peek(), Cause::Ambiguous(message)));
        }
        let name = self.take(Kind::Name).ok_or_else(|| self.unexpected("a variable"))?.text;
        Ok(*self.numbers.entry(name).or_insert_with(|| {
            self.program.variables.push(LinearVariable::non_negative(name));
            self.program.variables.len() - 1
        }))
    }

    /// The product of the signs that come next, if any do.
    fn sign(&mut self) -> Option<f64> {
        let signs =
            std::iter::from_fn(|| self.take_if(|t| matches!(t.kind, Kind::Plus | Kind::Minus)));
        signs.map(|sign| if sign.kind == Kind::Minus { -1.0 } else { 1.0 }).reduce(|a, b| a * b)
    }

    /// A number with its sign, which may be infinite.
    fn limit(&mut self) -> Result<f64, Error> {
        let sign = self.sign().unwrap_or(1.0);
        let token = self.take_if(|token| token.kind == Kind::Number || token.is_infinity());
        let token = token.ok_or_else(|| self.unexpected("a number"))?;
        Ok(sign * bound(token.text).map_err(|cause| self.error(token, cause))? + 0.0)
    }

    fn relation(&mut self) -> Result<Relation, Error> {
        let Kind::Relation(relation) = self.peek().kind else {
            return Err(self.unexpected("<=, >= or ="));
        };
        self.at += 1;
        Ok(relation)
    }

    fn sum(&mut self) -> Result<Sum, Error> {
        let mut sum = Sum::default();
        let starts = matches!(self.peek().kind, Kind::Name | Kind::Number);
        let mut next = self.sign().or(starts.then_some(1.0));
        while let Some(sign) = next {
            let size = self.take(Kind::Number);
            let size =
                size.map(|t| number(t.text).map_err(|cause| self.error(t, cause))).transpose()?;
            let coefficient = sign * size.unwrap_or(1.0);
            if size.is_some() && self.peek().kind != Kind::Name {
                sum.constants.push(coefficient);
            } else {
                sum.terms.push(LinearTerm { variable: self.variable()?, coefficient });
            }
            next = self.sign();
        }
        sum.terms = merged(sum.terms);
        let coefficients = sum.terms.iter().map(|term| term.coefficient);
        if !coefficients.chain([decimal::sum(sum.constants.iter().copied())]).all(f64::is_finite) {
            let cause = Cause::TooLarge("these terms add up to more than a number can hold".into());
            return Err(self.error(self.tokens[self.at - 1], cause));
        }
        Ok(sum)
    }

    /// Takes `number <=` or the like, and gives the relation as seen from what follows.
    fn left_limit(&mut self) -> Option<(Relation, f64)> {
        let start = self.at;
        let found = self.limit().and_then(|value| Ok((reversed(self.relation()?), value))).ok();
        self.at = if found.is_some() { self.at } else { start };
        found
    }

    /// Takes `<= number` or the like, which must close the range that `left` opened.
    fn right_limit(&mut self, left: Option<(Relation, f64)>) -> Result<(Relation, f64), Error> {
        let token = self.peek();
        let relation = self.relation()?;
        if left.is_some_and(|(left, _)| left == Relation::Equal || relation != reversed(left)) {
            return Err(self.error(token, Cause::expected("<= twice or >= twice", token.text)));
        }
        Ok((relation, self.limit()?))
    }

    fn constraint(&mut self) -> Result<LinearConstraint, Error> {
        let unnamed = format!("R{}", self.program.constraints.len() + 1);
        let name = self.take(Kind::Label).map_or(unnamed, |label| label.text.into());
        let left = self.left_limit();
        let Sum { terms, constants } = self.sum()?;
        let limits = left.into_iter().chain([self.right_limit(left)?]);
        let range = limits.fold(f64::NEG_INFINITY..=f64::INFINITY, |range, (relation, value)| {
            limited(range, relation, decimal::sum(constants.iter().map(|c| -c).chain([value])))
        });
        // Otherwise the z of `x <= 2 z` would open the next constraint.
        let goes_on = !matches!(self.peek().kind, Kind::Label | Kind::Section(_) | Kind::Nothing);
        if goes_on && self.peek().line == self.tokens[self.at - 1].line {
            return Err(self.unexpected("the end of the line after the right-hand side"));
        }
        Ok(LinearConstraint { name, terms, range })
    }

    /// Reads the bounds of one variable, and returns its number.
    fn bounds(&mut self) -> Result<usize, Error> {
        let left = self.left_limit();
        let at = self.variable()?;
        let mut range = self.program.variables[at].range();
        if left.is_none() && self.take_word("free") {
            range = f64::NEG_INFINITY..=f64::INFINITY;
        } else if left.is_none() || matches!(self.peek().kind, Kind::Relation(_)) {
            let (relation, value) = self.right_limit(left)?;
            range = limited(range, relation, value);
        }
        if let Some((relation, value)) = left {
            range = limited(range, relation, value);
        }
        let variable = &mut self.program.variables[at];
        (variable.lower, variable.upper) = range.into_inner();
        Ok(at)
    }
}
