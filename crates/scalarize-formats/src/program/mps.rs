//! MPS files, free or fixed, in which every N row is an objective.

use std::collections::{HashMap, HashSet};
use std::ops::{Range, RangeInclusive};

use super::{
    LinearConstraint, LinearObjective, LinearProgram, LinearTerm, LinearVariable, bound,
    too_few_objectives, unsupported,
};
use crate::options::number;
use crate::{Cause, Error, Source};

/// The bytes of each field in the fixed layout.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Section {
    #[default]
    Name,
    Sense,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    End,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Objective { is_reversed: bool },
    AtMost,
    AtLeast,
    Equal,
}

struct Row<'a> {
    name: &'a str,
    kind: Kind,
    terms: Vec<LinearTerm>,
    rhs: Option<f64>,
    range: Option<f64>,
}

/// A variable, and which of its bounds the file has stated.
struct Column {
    variable: LinearVariable,
    has_lower: bool,
    has_upper: bool,
}

#[derive(Default)]
struct Reader<'a> {
    section: Section,
    is_maximised: bool,
    is_ranked: bool,
    within_markers: bool,
    rows: Vec<Row<'a>>,
    columns: Vec<Column>,
    row_numbers: HashMap<&'a str, usize>,
    column_numbers: HashMap<&'a str, usize>,
    cells: HashSet<[usize; 2]>,
    set_names: HashMap<Section, &'a str>,
}

/// The layouts agree unless a name holds a blank, and the free one then fails.
pub(super) fn read(source: &Source) -> Result<LinearProgram, Error> {
    let program = read_with(source, free_fields).or_else(|free| {
        let fields = |text| fixed_fields(text).unwrap_or_else(|| free_fields(text));
        let later = |fixed: Error| if fixed.line() > free.line() { fixed } else { free };
        read_with(source, fields).map_err(later)
    })?;
    if let count @ ..2 = program.objectives.len() {
        let rows = source.text().lines().position(|text| text.trim().eq_ignore_ascii_case("ROWS"));
        let cause = too_few_objectives(count, "give each an N row");
        return Err(source.error(cause).on_line(rows.unwrap_or(0) + 1));
    }
    Ok(program)
}

fn free_fields(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// The fields that are not empty, unless there is text between them.
fn fixed_fields(text: &str) -> Option<Vec<&str>> {
    let is_placed =
        |(at, byte): (usize, u8)| byte == b' ' || FIELDS.iter().any(|f| f.contains(&at));
    let field = |at: &Range<usize>| text.get(at.start..at.end.min(text.len())).map(str::trim);
    (text.is_ascii() && text.bytes().enumerate().all(is_placed))
        .then(|| FIELDS.iter().filter_map(field).filter(|field| !field.is_empty()).collect())
}

fn read_with<'a>(
    source: &'a Source,
    fields: impl Fn(&'a str) -> Vec<&'a str>,
) -> Result<LinearProgram, Error> {
    let mut reader = Reader::default();
    let mut last = 1;
    for (text, line) in source.text().lines().map(str::trim_end).zip(1..) {
        if text.is_empty() || text.starts_with('*') {
            continue;
        }
        let outcome = if reader.section == Section::End {
            Err(Cause::expected("nothing after ENDATA", text))
        } else if text.starts_with(char::is_whitespace) {
            reader.data(&fields(text))
        } else {
            reader.heading(&free_fields(text))
        };
        outcome.map_err(|cause| source.error(cause).on_line(line))?;
        last = line;
    }
    if reader.section != Section::End {
        return Err(source.malformed("the file ends without ENDATA").on_line(last));
    }
    Ok(reader.finish())
}

fn twice(what: &str, name: &str) -> Cause {
    Cause::Malformed(format!("{what} {name:?} is given twice"))
}

impl<'a> Reader<'a> {
    fn heading(&mut self, words: &[&'a str]) -> Result<(), Cause> {
        self.section = match words[0].to_ascii_uppercase().as_str() {
            "NAME" => Section::Name,
            "OBJSENSE" => Section::Sense,
            "ROWS" | "LAZYCONS" => Section::Rows,
            "COLUMNS" => Section::Columns,
            "RHS" => Section::Rhs,
            "RANGES" => Section::Ranges,
            "BOUNDS" => Section::Bounds,
            "ENDATA" => Section::End,
            "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" | "CSECTION" => {
                return Err(unsupported("quadratic terms"));
            }
            "SOS" | "SETS" => return Err(unsupported("SOS constraints")),
            "INDICATORS" => return Err(unsupported("indicator constraints")),
            "GENCONS" => return Err(unsupported("general constraints")),
            "PWLOBJ" => return Err(unsupported("piecewise-linear objectives")),
            _ if self.section == Section::Sense => return self.data(words),
            _ => return Err(Cause::expected("a known section or an indented line", words[0])),
        };
        match (self.section, &words[1..]) {
            (Section::Name, _) | (_, []) => Ok(()),
            (Section::Sense, rest) => self.data(rest),
            (_, [extra, ..]) => Err(Cause::expected("the end of the line", extra)),
        }
    }

    fn data(&mut self, fields: &[&'a str]) -> Result<(), Cause> {
        let wrong = |what| Cause::expected(what, &fields.join(" "));
        match (self.section, fields) {
            (Section::Sense, _) => {
                let sense = super::lp::sense(&fields.join(" "));
                self.is_maximised = sense.ok_or_else(|| wrong("MIN or MAX"))?;
                self.section = Section::Name;
                Ok(())
            }
            (Section::Rows, [kind, name, ranking @ ..]) => self.row(kind, name, ranking),
            (Section::Rows, _) => Err(wrong("a row's type and name")),
            (Section::Columns, [.., "'MARKER'", marker]) => {
                self.within_markers = match *marker {
                    "'INTORG'" => true,
                    "'INTEND'" => false,
                    "'SOSORG'" => return Err(unsupported("SOS constraints")),
                    _ => return Err(Cause::expected("'INTORG' or 'INTEND'", marker)),
                };
                Ok(())
            }
            (Section::Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                pairs.chunks(2).try_for_each(|pair| self.cell(name, pair[0], pair[1]))
            }
            (Section::Columns, _) => Err(wrong("a column, and one or two rows with values")),
            (Section::Rhs | Section::Ranges, _) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                self.only_set(set)?;
                pairs.chunks(2).try_for_each(|pair| self.side(pair[0], pair[1]))
            }
            (Section::Rhs | Section::Ranges, _) => Err(wrong("one or two rows with values")),
            (Section::Bounds, [kind, rest @ ..]) => self.bound(kind, rest),
            _ => Err(wrong("a section's name at the start of the line")),
        }
    }

    fn row(&mut self, kind: &str, name: &'a str, ranking: &[&str]) -> Result<(), Cause> {
        let kind = match (kind.to_ascii_uppercase().as_str(), ranking) {
            ("N", []) => Kind::Objective { is_reversed: false },
            ("N", [_, weight, _, _]) => {
                ranking.iter().try_for_each(|text| number(text).map(drop))?;
                self.is_ranked = true;
                Kind::Objective { is_reversed: number(weight)? < 0.0 }
            }
            ("N", _) => {
                let what = "a priority, a weight and two tolerances, or nothing";
                return Err(Cause::expected(what, &ranking.join(" ")));
            }
            (_, [extra, ..]) => return Err(Cause::expected("the end of the line", extra)),
            ("L", _) => Kind::AtMost,
            ("G", _) => Kind::AtLeast,
            ("E", _) => Kind::Equal,
            _ => return Err(Cause::expected("N, L, G or E", kind)),
        };
        if self.row_numbers.insert(name, self.rows.len()).is_some() {
            return Err(twice("the row", name));
        }
        self.rows.push(Row { name, kind, terms: Vec::new(), rhs: None, range: None });
        Ok(())
    }

    fn row_number(&self, name: &str) -> Result<usize, Cause> {
        self.row_numbers.get(name).copied().ok_or_else(|| Cause::expected("a row of ROWS", name))
    }

    fn cell(&mut self, name: &'a str, row: &str, value: &str) -> Result<(), Cause> {
        let variable = *self.column_numbers.entry(name).or_insert_with(|| {
            let variable = LinearVariable::non_negative(name);
            self.columns.push(Column { variable, has_lower: false, has_upper: false });
            self.columns.len() - 1
        });
        self.columns[variable].variable.is_integer |= self.within_markers;
        let at = self.row_number(row)?;
        if !self.cells.insert([at, variable]) {
            return Err(twice(&format!("the coefficient of {name:?} in"), row));
        }
        self.rows[at].terms.push(LinearTerm { variable, coefficient: number(value)? });
        Ok(())
    }

    /// A second set would be an alternative to the first, and not more of it.
    fn only_set(&mut self, set: &[&'a str]) -> Result<(), Cause> {
        let Some(&name) = set.first() else { return Ok(()) };
        match *self.set_names.entry(self.section).or_insert(name) {
            first if first == name => Ok(()),
            first => Err(Cause::Unsupported(format!(
                "a section may hold one set, but {name:?} follows {first:?}"
            ))),
        }
    }

    fn side(&mut self, name: &str, value: &str) -> Result<(), Cause> {
        let at = self.row_number(name)?;
        let row = &mut self.rows[at];
        let earlier = match (self.section, row.kind) {
            (Section::Rhs, Kind::Objective { .. }) => row.rhs.replace(number(value)?),
            (Section::Rhs, _) => row.rhs.replace(bound(value)?),
            (_, Kind::Objective { .. }) => return Err(Cause::expected("a constraint", name)),
            _ => row.range.replace(bound(value)?),
        };
        earlier.map_or(Ok(()), |_| Err(twice("the value of", name)))
    }

    fn bound(&mut self, kind: &str, fields: &[&'a str]) -> Result<(), Cause> {
        let kind = kind.to_ascii_uppercase();
        let takes_value = !matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV");
        let (set, name, value) = match *fields {
            _ if matches!(kind.as_str(), "SC" | "SI") => {
                return Err(unsupported("semi-continuous variables"));
            }
            [_, name, value] => (&fields[..1], name, bound(value)?),
            [name, value] if takes_value => (&[][..], name, bound(value)?),
            [.., name] if !takes_value && fields.len() <= 2 => {
                (&fields[..fields.len() - 1], name, 0.0)
            }
            _ => return Err(Cause::expected("a column and its bound", &fields.join(" "))),
        };
        self.only_set(set)?;
        let (lower, upper) = match kind.as_str() {
            "LO" | "LI" => (Some(value), None),
            "UP" | "UI" => (None, Some(value)),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => return Err(Cause::expected("LO, UP, FX, FR, MI, PL, BV, LI or UI", &kind)),
        };
        let at = self.column_numbers.get(name);
        let column =
            &mut self.columns[*at.ok_or_else(|| Cause::expected("a column of COLUMNS", name))?];
        column.variable.is_integer |= matches!(kind.as_str(), "BV" | "LI" | "UI");
        column.variable.lower = lower.unwrap_or(column.variable.lower);
        column.variable.upper = upper.unwrap_or(column.variable.upper);
        column.has_lower |= lower.is_some();
        column.has_upper |= upper.is_some();
        Ok(())
    }

    fn finish(self) -> LinearProgram {
        let mut program = LinearProgram::default();
        // Solvers differ on these two defaults, so each gets a note.
        let (mut binary, mut negative) = (None, None);
        for Column { mut variable, has_lower, has_upper } in self.columns {
            if variable.is_integer && !has_lower && !has_upper {
                variable.upper = 1.0;
                binary.get_or_insert_with(|| variable.name.clone());
            } else if variable.upper < 0.0 && !has_lower {
                variable.lower = f64::NEG_INFINITY;
                negative.get_or_insert_with(|| variable.name.clone());
            }
            program.variables.push(variable);
        }
        program.notes.extend(binary.map(|name| {
            format!("an integer without bounds is binary, such as {name:?}; a PL bound lifts that")
        }));
        program.notes.extend(negative.map(|name| {
            format!("a negative upper bound alone removes the lower bound 0, as for {name:?}")
        }));
        let mut reversed = Vec::new();
        for row in self.rows {
            let (name, range) = (row.name.to_owned(), row.limits());
            if let Kind::Objective { is_reversed } = row.kind {
                reversed.extend(is_reversed.then(|| name.clone()));
                program.objectives.push(LinearObjective {
                    name,
                    terms: row.terms,
                    constant: 0.0 - row.rhs.unwrap_or(0.0),
                    is_maximised: self.is_maximised != is_reversed,
                });
            } else {
                program.constraints.push(LinearConstraint { name, terms: row.terms, range });
            }
        }
        if self.is_ranked {
            program.note_ranking(&reversed);
        }
        program
    }
}

impl Row<'_> {
    fn limits(&self) -> RangeInclusive<f64> {
        let rhs = self.rhs.unwrap_or(0.0);
        match (self.kind, self.range) {
            (Kind::AtMost, range) => range.map_or(f64::NEG_INFINITY, |r| rhs - r.abs())..=rhs,
            (Kind::AtLeast, range) => rhs..=range.map_or(f64::INFINITY, |r| rhs + r.abs()),
            (_, Some(range)) => rhs + range.min(0.0)..=rhs + range.max(0.0),
            (_, None) => rhs..=rhs,
        }
    }
}
