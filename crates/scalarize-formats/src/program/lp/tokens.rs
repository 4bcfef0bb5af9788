//! The words of an LP file.

use crate::program::unsupported;
use crate::{Cause, Error, Source};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Constraints,
    Bounds,
    Generals,
    Binaries,
    End,
    Unsupported(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Name,
    /// A name before a colon.
    Label,
    Number,
    Plus,
    Minus,
    Relation(Relation),
    Section(Section),
    /// The end of the file.
    Nothing,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: usize,
}

/// Longer headings come before those that they begin with.
const HEADINGS: [(&[&str], Section); 12] = [
    (&["subject to", "such that", "s.t.", "st.", "st", "lazy constraints"], Section::Constraints),
    (&["bounds", "bound"], Section::Bounds),
    (
        &["general constraints", "general constraint", "gencons", "g.c."],
        Section::Unsupported("general constraints"),
    ),
    (&["generals", "general", "gen", "integers", "integer"], Section::Generals),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["end"], Section::End),
    (&["semi-continuous", "semis", "semi"], Section::Unsupported("semi-continuous variables")),
    (&["sos"], Section::Unsupported("SOS constraints")),
    (&["pwlobj", "pwl"], Section::Unsupported("piecewise-linear functions")),
    (&["user cuts"], Section::Unsupported("user cuts")),
    (&["scenario"], Section::Unsupported("scenarios")),
    (&["indicators"], Section::Unsupported("indicator constraints")),
];

/// All tokens, up to one of the kind `Nothing`.
pub(super) fn split(source: &Source) -> Result<Vec<Token<'_>>, Error> {
    let (mut tokens, mut last) = (Vec::new(), 1);
    for (text, line) in source.text().lines().zip(1..) {
        let mut rest = text.split('\\').next().unwrap_or_default().trim();
        if let Some((section, length)) = heading(rest) {
            if let Section::Unsupported(what) = section {
                return Err(source.error(unsupported(what)).on_line(line));
            }
            tokens.push(Token { kind: Kind::Section(section), text: &rest[..length], line });
            rest = rest[length..].trim_start();
        }
        while !rest.is_empty() {
            let (mut kind, length) =
                next(rest).map_err(|cause| source.error(cause).on_line(line))?;
            let text = &rest[..length];
            rest = rest[length..].trim_start();
            if let (Kind::Name | Kind::Number, Some(after)) = (kind, rest.strip_prefix(':')) {
                (kind, rest) = (Kind::Label, after.trim_start());
            }
            tokens.push(Token { kind, text, line });
        }
        last = line;
    }
    tokens.push(Token { kind: Kind::Nothing, text: "", line: last });
    Ok(tokens)
}

/// The heading that opens a line, and its length.
fn heading(line: &str) -> Option<(Section, usize)> {
    let opens = |word: &&&str| {
        line.split_at_checked(word.len()).is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(word)
                && rest.chars().next().is_none_or(char::is_whitespace)
                && !rest.trim_start().starts_with([':', '<', '>', '='])
        })
    };
    HEADINGS.iter().find_map(|(words, section)| Some((*section, words.iter().find(opens)?.len())))
}

/// The kind and length of the token that opens `text`.
fn next(text: &str) -> Result<(Kind, usize), Cause> {
    let relation = |relation, length| Ok((Kind::Relation(relation), length));
    match text.as_bytes() {
        [b'-', b'>', ..] | [b'<', b'-', b'>', ..] => Err(unsupported("indicator constraints")),
        [b'[' | b'^' | b'*', ..] => Err(unsupported("quadratic terms and products")),
        [b'<', b'=', ..] | [b'=', b'<', ..] => relation(Relation::AtMost, 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => relation(Relation::AtLeast, 2),
        [b'<', ..] => relation(Relation::AtMost, 1),
        [b'>', ..] => relation(Relation::AtLeast, 1),
        [b'=', ..] => relation(Relation::Equal, 1),
        [b'+', ..] => Ok((Kind::Plus, 1)),
        [b'-', ..] => Ok((Kind::Minus, 1)),
        [b'0'..=b'9' | b'.', ..] => Ok((Kind::Number, number_length(text))),
        [b':' | b']' | b'(' | b')' | b',' | b'/' | b';', ..] => {
            Err(Cause::expected("a name or a number", text))
        }
        _ => Ok((Kind::Name, name_length(text))),
    }
}

/// A comma counts as part of a number, so that the error about it is the right one.
fn number_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(|b| b"0123456789.,".contains(b)).count();
    let mantissa = digits(text);
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            mantissa + 2 + digits(&text[mantissa + 2..])
        }
        _ => mantissa,
    }
}

/// An operator ends a name, except within brackets, as in `x[-1]`.
fn name_length(text: &str) -> usize {
    let mut depth = 0_usize;
    let ends = |c: char| {
        match c {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c.is_whitespace() || (depth == 0 && "+-*^<>=:".contains(c))
    };
    text.find(ends).unwrap_or(text.len())
}
