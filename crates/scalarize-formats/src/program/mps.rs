//! MPS files, free or fixed, in which every N row is an objective.

use std::collections::{HashMap, HashSet};
use std::ops::{Range, RangeInclusive};

use super::writer::{Habits, Writer};
use super::{
    LinearConstraint, LinearObjective, LinearProgram, LinearTerm, LinearVariable, Role, decimal,
    unsupported,
};
use crate::{Cause, Error, Source};

/// The bytes of each field in the fixed layout.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Section {
    #[default]
    Name,
    Sense,
    ObjectiveName,
    Rows,
    UserCuts,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    End,
    Unsupported(&'static str),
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
    is_cut: bool,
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
    is_maximised: Option<bool>,
    /// PuLP states the sense only in a comment.
    is_maximised_by_comment: Option<bool>,
    objective_name: Option<&'a str>,
    is_ranked: bool,
    within_markers: bool,
    /// OR-Tools gives bounds to unused variables that it leaves out of `COLUMNS`.
    omits_unused_columns: bool,
    rows: Vec<Row<'a>>,
    columns: Vec<Column>,
    row_numbers: HashMap<&'a str, usize>,
    column_numbers: HashMap<&'a str, usize>,
    cells: HashSet<[usize; 2]>,
    set_names: HashMap<Section, &'a str>,
    /// The first set that was left out as an alternative, and the one that counts.
    unused_set: Option<[&'a str; 2]>,
}

/// The layouts agree unless a name holds a blank, and the free one then fails.
pub(super) fn read(source: &Source, role: Role) -> Result<LinearProgram, Error> {
    let reader = read_with(source, free_fields).or_else(|free| {
        let fields = |text| fixed_fields(text).unwrap_or_else(|| free_fields(text));
        let later = |fixed: Error| if fixed.line() > free.line() { fixed } else { free };
        read_with(source, fields).map_err(later)
    })?;
    let at_rows = |cause| {
        let rows = source.text().lines().position(|text| text.trim().eq_ignore_ascii_case("ROWS"));
        source.error(cause).on_line(rows.unwrap_or(0) + 1)
    };
    let (has_sense, named) = (reader.is_maximised.is_some(), reader.objective_name);
    let mut program = reader.finish();
    if let Some(name) = named {
        apply_objective_name(&mut program, name, role).map_err(at_rows)?;
    }
    let habits = Habits::of(source.text());
    program.notes.extend(habits.lost_sense.filter(|_| !has_sense).map(String::from));
    if habits.states_constant {
        program
            .objectives
            .iter_mut()
            .for_each(|objective| objective.constant = 0.0 - objective.constant);
    }
    role.admit(program.objectives.len(), "give each an N row").map_err(at_rows)?;
    Ok(program)
}

/// `OBJNAME` picks one N row. That makes a front only together with other files.
fn apply_objective_name(program: &mut LinearProgram, name: &str, role: Role) -> Result<(), Cause> {
    if program.objectives.iter().all(|objective| objective.name != name) {
        return Err(Cause::Malformed(format!("OBJNAME gives {name:?}, which is not an N row")));
    }
    match role {
        Role::OneOfSeveral => program.objectives.retain(|objective| objective.name == name),
        Role::Alone => program.notes.push(format!(
            "OBJNAME picks {name:?}, but each N row of a single file is an objective"
        )),
    }
    Ok(())
}

/// Older files write exponents with D, as Fortran does.
fn with_exponents(text: &str, read: fn(&str) -> Result<f64, Cause>) -> Result<f64, Cause> {
    read(text).or_else(|cause| read(&text.replace(['D', 'd'], "e")).map_err(|_| cause))
}

fn number(text: &str) -> Result<f64, Cause> {
    with_exponents(text, crate::options::number)
}

fn bound(text: &str) -> Result<f64, Cause> {
    with_exponents(text, super::bound)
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
) -> Result<Reader<'a>, Error> {
    let omits_unused_columns = Writer::of(source.text()) == Writer::OrTools;
    let mut reader = Reader { omits_unused_columns, ..Reader::default() };
    let (mut last, mut heading_line) = (1, 1);
    for (text, line) in source.text().lines().map(str::trim_end).zip(1..) {
        if let Some(sense) = text.strip_prefix("*SENSE:").filter(|_| reader.rows.is_empty()) {
            reader.is_maximised_by_comment = super::lp::sense(sense.trim());
        }
        if text.is_empty() || text.starts_with('*') {
            continue;
        }
        let outcome = match (reader.section, text.starts_with(char::is_whitespace)) {
            // Remarks may follow, but some tools put the quadratic part of a model there.
            (Section::End, false) if section(free_fields(text)[0]).is_some() => {
                Err(Cause::expected("no section after ENDATA", text))
            }
            (Section::End, _) => Ok(()),
            (Section::Unsupported(what), true) => {
                return Err(source.error(unsupported(what)).on_line(heading_line));
            }
            (_, true) => reader.data(reader.without_remark(&fields(text))),
            (_, false) => {
                heading_line = line;
                reader.heading(reader.without_remark(&free_fields(text)))
            }
        };
        outcome.map_err(|cause| source.error(cause).on_line(line))?;
        last = line;
    }
    if reader.section != Section::End {
        return Err(source.malformed("the file ends without ENDATA").on_line(last));
    }
    Ok(reader)
}

fn twice(what: &str, name: &str) -> Cause {
    Cause::Malformed(format!("{what} {name:?} is given twice"))
}

fn section(heading: &str) -> Option<Section> {
    Some(match heading.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSEN" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "ROWS" | "LAZYCONS" => Section::Rows,
        "USERCUTS" => Section::UserCuts,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Rhs,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "ENDATA" => Section::End,
        "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" | "CSECTION" => {
            Section::Unsupported("quadratic terms")
        }
        "SOS" | "SETS" => Section::Unsupported("SOS constraints"),
        "INDICATORS" => Section::Unsupported("indicator constraints"),
        "GENCONS" => Section::Unsupported("general constraints"),
        "PWLOBJ" => Section::Unsupported("piecewise-linear objectives"),
        "SCENARIOS" => Section::Unsupported("scenarios"),
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    /// From the third field on, a `$` starts a remark, unless it starts a known name.
    fn without_remark<'f>(&self, fields: &'f [&'a str]) -> &'f [&'a str] {
        let is_name = |f| self.row_numbers.contains_key(f) || self.column_numbers.contains_key(f);
        let remark =
            (2..fields.len()).find(|&at| fields[at].starts_with('$') && !is_name(fields[at]));
        &fields[..remark.unwrap_or(fields.len())]
    }

    fn heading(&mut self, words: &[&'a str]) -> Result<(), Cause> {
        self.section = match (section(words[0]), self.section) {
            (Some(section), _) => section,
            (None, Section::Sense | Section::ObjectiveName) => return self.data(words),
            (None, Section::Unsupported(what)) => return Err(unsupported(what)),
            _ => return Err(Cause::expected("a known section or an indented line", words[0])),
        };
        match (self.section, &words[1..]) {
            (Section::Name | Section::Unsupported(_), _) | (_, []) => Ok(()),
            // The level of lazy constraints says only when a solver looks at them.
            (Section::Rows, ["1" | "2" | "3"]) => Ok(()),
            (Section::Sense | Section::ObjectiveName, rest) => self.data(rest),
            (_, [extra, ..]) => Err(Cause::expected("the end of the line", extra)),
        }
    }

    fn data(&mut self, fields: &[&'a str]) -> Result<(), Cause> {
        let wrong = |what| Cause::expected(what, &fields.join(" "));
        match (self.section, fields) {
            (Section::Sense, _) => {
                let sense = super::lp::sense(&fields.join(" "));
                self.is_maximised = Some(sense.ok_or_else(|| wrong("MIN or MAX"))?);
                self.section = Section::Name;
                Ok(())
            }
            (Section::ObjectiveName, [name]) => {
                (self.objective_name, self.section) = (Some(*name), Section::Name);
                Ok(())
            }
            (Section::ObjectiveName, _) => Err(wrong("the name of an N row")),
            (Section::Rows | Section::UserCuts, [kind, name, ranking @ ..]) => {
                self.row(kind, name, ranking)
            }
            (Section::Rows | Section::UserCuts, _) => Err(wrong("a row's type and name")),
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
                pairs.chunks(2).try_for_each(|pair| self.side(set, pair[0], pair[1]))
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
        let is_cut = self.section == Section::UserCuts;
        self.rows.push(Row { name, kind, terms: Vec::new(), rhs: None, range: None, is_cut });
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

    /// Whether an entry belongs to the section's first set, which is the one that counts.
    ///
    /// Another set is an alternative where it restates a value. Where it states a new one, some
    /// solvers take it and others do not.
    fn counts(&mut self, set: &[&'a str], is_restated: bool) -> Result<bool, Cause> {
        let Some(&name) = set.first() else { return Ok(true) };
        match *self.set_names.entry(self.section).or_insert(name) {
            first if first == name => Ok(true),
            first if is_restated => {
                self.unused_set.get_or_insert([name, first]);
                Ok(false)
            }
            first => Err(Cause::Ambiguous(format!(
                "the set {name:?} may add to {first:?}, or be an alternative that is not used; \
                 keep one set, or give both the same name"
            ))),
        }
    }

    fn side(&mut self, set: &[&'a str], name: &str, value: &str) -> Result<(), Cause> {
        let at = self.row_number(name)?;
        let stated =
            if self.section == Section::Rhs { self.rows[at].rhs } else { self.rows[at].range };
        if !self.counts(set, stated.is_some())? {
            return Ok(());
        }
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
        if at.is_none() && self.omits_unused_columns {
            return Ok(());
        }
        let at = *at.ok_or_else(|| Cause::expected("a column of COLUMNS", name))?;
        let Column { has_lower, has_upper, .. } = self.columns[at];
        if !self.counts(set, (has_lower || lower.is_none()) && (has_upper || upper.is_none()))? {
            return Ok(());
        }
        let column = &mut self.columns[at];
        // Gurobi and Xpress write a fixed binary as FX and then BV.
        let (lower, upper) = match kind.as_str() {
            "BV" => (Some(column.variable.lower.max(0.0)), Some(column.variable.upper.min(1.0))),
            _ => (lower, upper),
        };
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
        program.notes.extend(self.unused_set.map(|[unused, first]| {
            format!("only the first set of a section counts: {first:?} is used, and not {unused:?}")
        }));
        if self.is_maximised.zip(self.is_maximised_by_comment).is_some_and(|(a, b)| a != b) {
            program
                .notes
                .push("OBJSENSE overrules the *SENSE comment, which says otherwise".into());
        }
        if self.rows.iter().any(|row| row.is_cut) {
            program.note_cuts();
        }
        let is_maximised = self.is_maximised.or(self.is_maximised_by_comment).unwrap_or(false);
        let mut reversed = Vec::new();
        for row in self.rows.into_iter().filter(|row| !row.is_cut) {
            let (name, range) = (row.name.to_owned(), row.limits());
            if let Kind::Objective { is_reversed } = row.kind {
                reversed.extend(is_reversed.then(|| name.clone()));
                program.objectives.push(LinearObjective {
                    name,
                    terms: row.terms,
                    constant: 0.0 - row.rhs.unwrap_or(0.0),
                    is_maximised: is_maximised != is_reversed,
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
        let plus = |range: f64| decimal::sum([rhs, range]);
        match (self.kind, self.range) {
            (Kind::AtMost, range) => range.map_or(f64::NEG_INFINITY, |r| plus(-r.abs()))..=rhs,
            (Kind::AtLeast, range) => rhs..=range.map_or(f64::INFINITY, |r| plus(r.abs())),
            (_, Some(range)) => plus(range.min(0.0))..=plus(range.max(0.0)),
            (_, None) => rhs..=rhs,
        }
    }
}
