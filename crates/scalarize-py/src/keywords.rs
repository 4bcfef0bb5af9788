//! Keywords, and the fields of a request that they set.

use std::str::FromStr;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use scalarize::Bounds;
use scalarize::formats::{Decimal, Delimiter, Missing};
use scalarize::problems::{Declared, Format, MethodName, Request};

use crate::data::Data;
use crate::errors::refusal;

/// One keyword and its value, which is not `None`.
pub(crate) struct Keyword<'py> {
    name: String,
    value: Bound<'py, PyAny>,
}

fn all<'py>(keywords: &Bound<'py, PyDict>) -> impl Iterator<Item = Keyword<'py>> {
    keywords
        .iter()
        .filter(|(_, value)| !value.is_none())
        .map(|(name, value)| Keyword::new(&name.to_string(), value))
}

impl<'py> Keyword<'py> {
    pub(crate) fn new(name: &str, value: Bound<'py, PyAny>) -> Self {
        Self { name: name.into(), value }
    }

    fn refuse(&self, wanted: &str) -> PyErr {
        refusal(format!("`{}` must be {wanted}, not {:?}", self.name, self.value))
    }

    fn unknown(&self) -> PyErr {
        PyTypeError::new_err(format!("unexpected keyword argument '{}'", self.name))
    }

    /// By its text, so that numbers of any library will do.
    pub(crate) fn parsed<T: FromStr>(&self, wanted: &str) -> PyResult<T> {
        self.value.to_string().trim().parse().map_err(|_| self.refuse(wanted))
    }

    fn number(&self) -> PyResult<Option<f64>> {
        self.parsed("a number").map(Some)
    }

    pub(crate) fn count<T: FromStr>(&self) -> PyResult<T> {
        self.parsed("a whole number of 0 or more")
    }

    fn flag(&self) -> PyResult<bool> {
        self.value.extract().map_err(|_| self.refuse("True or False"))
    }

    fn path(&self) -> PyResult<Option<std::path::PathBuf>> {
        self.value.extract().map(Some).map_err(|_| self.refuse("a path"))
    }

    fn items(&self) -> PyResult<Vec<Self>> {
        if self.value.hasattr("keys")? {
            return Err(refusal(format!("`{}` takes a list, not a dict", self.name)));
        }
        let item = |value| Self::new(&self.name, value);
        match self.value.try_iter().ok().filter(|_| !self.value.is_instance_of::<PyString>()) {
            Some(values) => values.map(|value| value.map(item)).collect(),
            None => Ok(vec![item(self.value.clone())]),
        }
    }

    fn texts(&self) -> PyResult<Vec<String>> {
        Ok(self.items()?.iter().map(|item| item.value.to_string()).collect())
    }

    /// A list, or a text with commas.
    pub(crate) fn numbers(&self) -> PyResult<Vec<f64>> {
        let texts = self.texts()?;
        let numbers = texts.iter().flat_map(|text| text.split(',')).map(|text| text.trim().parse());
        numbers.collect::<Result<_, _>>().map_err(|_| self.refuse("a list of numbers"))
    }

    pub(crate) fn one_of<T: Copy>(&self, choices: &[(&str, T)]) -> PyResult<T> {
        let (given, names) =
            (self.value.to_string(), Vec::from_iter(choices.iter().map(|choice| choice.0)));
        let found = choices.iter().find(|choice| choice.0 == given);
        found.map(|choice| choice.1).ok_or_else(|| self.refuse(&format!("one of {names:?}")))
    }
}

pub(crate) fn request(keywords: &Bound<'_, PyDict>) -> PyResult<Request> {
    use Delimiter::{Bar, Blanks, Comma, Semicolon, Tab};
    use MethodName::{Adaptive, Bisect, Convex, Extreme, Grid};
    let mut request = Request::default();
    for key in all(keywords) {
        match key.name.as_str() {
            "objectives" => request.objectives = key.texts()?,
            "maximize" => {
                request.maximize = match key.flag() {
                    Ok(all) => all.then(Vec::new),
                    Err(_) => Some(key.texts()?).filter(|names| !names.is_empty()),
                }
            }
            "method" => {
                request.method = key.one_of(&[
                    ("adaptive", Adaptive),
                    ("convex", Convex),
                    ("extreme", Extreme),
                    ("grid", Grid),
                    ("bisect", Bisect),
                ])?;
            }
            "factor" => request.factor = key.number()?,
            "gap" => request.gap = key.number()?,
            "epsilon" => request.epsilon = key.number()?,
            "scheme" => request.scheme = key.flag()?,
            "supported_only" => request.supported_only = key.flag()?,
            "limit" => request.limit = key.texts()?,
            "exact" => request.exact = Some(key.value.to_string()),
            "pick" => request.pick = Some(key.texts()?.join(",")),
            "max_solutions" => request.max_solutions = Some(key.count()?),
            "max_calls" => request.max_calls = Some(key.count()?),
            "time_limit" => request.time_limit = key.number()?,
            "threads" => request.threads = Some(key.count()?),
            "in_flight" => request.in_flight = Some(key.count()?),
            "journal" => request.journal = key.path()?,
            "directed" => request.directed = Some(key.flag()?),
            "undirected" => request.directed = key.flag()?.then_some(false).or(request.directed),
            "plain" => request.plain = key.flag()?,
            "ptas" => request.ptas = key.number()?,
            "sheet" => request.sheet = key.texts()?,
            "encoding" => request.encoding = Some(key.parsed("the name of an encoding")?),
            "delimiter" => {
                let words = [
                    ("comma", Comma),
                    ("semicolon", Semicolon),
                    ("tab", Tab),
                    ("bar", Bar),
                    ("space", Blanks),
                ];
                let marks = [
                    (",", Comma),
                    (";", Semicolon),
                    ("\t", Tab),
                    ("\\t", Tab),
                    ("|", Bar),
                    (" ", Blanks),
                ];
                request.delimiter = Some(key.one_of(&marks).or_else(|_| key.one_of(&words))?);
            }
            "decimal" => {
                let marks = [
                    ("point", Decimal::Point),
                    ("comma", Decimal::Comma),
                    (".", Decimal::Point),
                    (",", Decimal::Comma),
                ];
                request.decimal = Some(key.one_of(&marks)?);
            }
            "missing" => {
                request.missing =
                    Some(key.one_of(&[("skip", Missing::Skip), ("zero", Missing::Zero)])?)
            }
            "header" => request.header = Some(key.flag()?),
            "no_header" => request.header = key.flag()?.then_some(false).or(request.header),
            "ends" => {
                let mut ends = key.texts()?;
                if let [both] = &ends[..] {
                    ends = both.split(',').map(|end| end.trim().into()).collect();
                }
                request.ends = Some(ends.try_into().map_err(|_| key.refuse("two headings"))?);
            }
            "cost_vectors" => request.cost_vectors = Some(key.count()?),
            "coordinates" => request.coordinates = Some(key.value.cast::<Data>()?.get().take()?),
            "format" => {
                request.format = key.one_of(&[
                    ("table", Format::Table),
                    ("json", Format::Json),
                    ("csv", Format::Csv),
                    ("geojson", Format::Geojson),
                ])?;
            }
            "output" => request.output = key.path()?,
            "plot" => request.plot = key.path()?,
            "report" => request.report = key.path()?,
            "map" => request.map = key.path()?,
            _ => return Err(key.unknown()),
        }
    }
    Ok(request)
}

pub(crate) fn declared(keywords: &Bound<'_, PyDict>) -> PyResult<Declared> {
    let mut declared = Declared::default();
    for key in all(keywords) {
        let range = |range: &Keyword<'_>| match range.numbers()?[..] {
            [lower, upper] => Ok(Bounds::new(lower, upper)),
            _ => Err(key.refuse("a pair of numbers for each objective")),
        };
        match key.name.as_str() {
            "sigma" => declared.sigma = key.number()?,
            "non_negative" => declared.non_negative = key.flag()?,
            "takes_limits" => declared.takes_limits = key.flag()?,
            "takes_hints" => declared.takes_hints = key.flag()?,
            "takes_mixes" => declared.takes_mixes = key.flag()?,
            "identity" => declared.identity = Some(key.value.to_string()),
            "steps" => declared.steps = key.numbers()?,
            "resolution" => declared.resolution = key.parsed("a number")?,
            "bounds" => {
                declared.bounds = key.items()?.iter().map(range).collect::<PyResult<_>>()?
            }
            _ => return Err(key.unknown()),
        }
    }
    Ok(declared)
}
