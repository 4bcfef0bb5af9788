//! LP files with a `multi-objectives` section.

mod tokens;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::{
    LinearConstraint, LinearObjective, LinearProgram, LinearTerm, LinearVariable, bound,
    too_few_objectives,
};
use crate::options::number;
use crate::{Cause, Error, Source};
use tokens::{Kind, Relation, Section, Token};

const ATTRIBUTES: [&str; 4] = ["priority", "weight", "abstol", "reltol"];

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
    constant: Option<f64>,
}

struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<Token<'a>>,
    at: usize,
    numbers: HashMap<&'a str, usize>,
    program: LinearProgram,
}

pub(super) fn read(source: &Source) -> Result<LinearProgram, Error> {
    let (tokens, program) = (tokens::split(source)?, LinearProgram::default());
    let mut parser = Parser { source, tokens, at: 0, numbers: HashMap::new(), program };
    parser.objectives()?;
    parser.sections()?;
    Ok(parser.program)
}

fn is_infinity(token: Token) -> bool {
    token.kind == Kind::Name
        && ["inf", "infinity"].iter().any(|w| token.text.eq_ignore_ascii_case(w))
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

    fn objectives(&mut self) -> Result<(), Error> {
        let opening = self.peek();
        let is_maximised =
            sense(opening.text).ok_or_else(|| self.unexpected("Minimize or Maximize"))?;
        self.at += 1;
        let is_multiple = ["multi", "-", "objectives"].iter().all(|word| self.take_word(word));
        let (mut is_ranked, mut reversals) = (false, Vec::new());
        while let Some(label) = self.take(Kind::Label).filter(|_| is_multiple) {
            if self.program.objectives.iter().any(|objective| objective.name == label.text) {
                return Err(
                    self.error(label, Cause::expected("a new objective's name", label.text))
                );
            }
            let mut is_reversed = false;
            while self.ahead(1).kind == Kind::Relation(Relation::Equal) {
                let name = self.peek().text.to_ascii_lowercase();
                if !ATTRIBUTES.contains(&name.as_str()) {
                    return Err(self.unexpected("Priority, Weight, AbsTol or RelTol"));
                }
                self.at += 2;
                is_reversed |= self.limit()? < 0.0 && name == "weight";
                is_ranked = true;
            }
            reversals.extend(is_reversed.then(|| label.text.to_owned()));
            let Sum { terms, constant } = self.sum()?;
            self.program.objectives.push(LinearObjective {
                name: label.text.into(),
                terms,
                constant: constant.unwrap_or(0.0),
                is_maximised: is_maximised != is_reversed,
            });
        }
        if is_multiple && !matches!(self.peek().kind, Kind::Section(_)) {
            return Err(self.unexpected("+, -, an objective's name and a colon, or a section"));
        }
        if is_ranked {
            self.program.note_ranking(&reversals);
        }
        let remedy = "list them by name under \"Minimize multi-objectives\" or \"Maximize \
                      multi-objectives\"; constraints are never read as objectives";
        match if is_multiple { self.program.objectives.len() } else { 1 } {
            count @ ..2 => Err(self.error(opening, too_few_objectives(count, remedy))),
            _ => Ok(()),
        }
    }

    fn sections(&mut self) -> Result<(), Error> {
        let mut binaries = Vec::new();
        loop {
            let heading = self.peek();
            let Kind::Section(section) = heading.kind else { return Err(self.unexpected("End")) };
            if self.numbers.contains_key(heading.text) {
                let message = format!("{:?} is a heading and a variable; rename it", heading.text);
                return Err(self.error(heading, Cause::Ambiguous(message)));
            }
            self.at += 1;
            if section == Section::End {
                break;
            }
            while !matches!(self.peek().kind, Kind::Section(_) | Kind::Nothing) {
                match section {
                    Section::Constraints => self.constraint()?,
                    Section::Bounds => self.bounds()?,
                    _ => {
                        let at = self.variable()?;
                        self.program.variables[at].is_integer = true;
                        binaries.extend((section == Section::Binaries).then_some(at));
                    }
                }
            }
        }
        for at in binaries {
            let variable = &mut self.program.variables[at];
            (variable.lower, variable.upper) = (variable.lower.max(0.0), variable.upper.min(1.0));
        }
        self.take(Kind::Nothing).map(drop).ok_or_else(|| self.unexpected("nothing after End"))
    }

    fn variable(&mut self) -> Result<usize, Error> {
        let name = self.take_if(|token| token.kind == Kind::Name && !is_infinity(token));
        let name = name.ok_or_else(|| self.unexpected("a variable"))?.text;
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
        let token = self.take_if(|token| token.kind == Kind::Number || is_infinity(token));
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
                *sum.constant.get_or_insert(0.0) += coefficient;
            } else {
                sum.terms.push(LinearTerm { variable: self.variable()?, coefficient });
            }
            next = self.sign();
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

    fn constraint(&mut self) -> Result<(), Error> {
        let unnamed = format!("R{}", self.program.constraints.len() + 1);
        let name = self.take(Kind::Label).map_or(unnamed, |label| label.text.into());
        let left = self.left_limit();
        let Sum { terms, constant } = self.sum()?;
        let limits = left.into_iter().chain([self.right_limit(left)?]);
        let range = limits.fold(f64::NEG_INFINITY..=f64::INFINITY, |range, (relation, value)| {
            limited(range, relation, value - constant.unwrap_or(0.0))
        });
        // Otherwise the z of `x <= 2 z` would open the next constraint.
        let goes_on =
            matches!(self.peek().kind, Kind::Name | Kind::Number | Kind::Plus | Kind::Minus);
        if goes_on && self.peek().line == self.tokens[self.at - 1].line {
            return Err(self.unexpected("the end of the line after the right-hand side"));
        }
        self.program.constraints.push(LinearConstraint { name, terms, range });
        Ok(())
    }

    fn bounds(&mut self) -> Result<(), Error> {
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
        Ok(())
    }
}
