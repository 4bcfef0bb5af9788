//! The names that a file gives its nodes.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::codec::{Cursor, put, put_bytes, put_list};

/// Translates between a file's node ids and the indices `0..count`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ids(Store);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Store {
    FromOne(u32),
    Numbers(Vec<u64>),
    Names(Vec<String>),
}

impl Ids {
    pub(crate) fn from_one(count: u32) -> Self {
        Self(Store::FromOne(count))
    }

    /// Ids that are distinct whole numbers.
    pub fn numbered(numbers: Vec<u64>) -> Self {
        Self(Store::Numbers(numbers))
    }

    /// Ids that are distinct texts.
    pub fn named(names: Vec<String>) -> Self {
        let numbers: Option<_> = names.iter().map(|name| plain_number(name)).collect();
        Self(numbers.map_or(Store::Names(names), Store::Numbers))
    }

    pub(crate) fn encode(&self, bytes: &mut Vec<u8>) {
        match &self.0 {
            Store::FromOne(count) => {
                put(bytes, 0);
                put(bytes, (*count).into());
            }
            Store::Numbers(numbers) => {
                put(bytes, 1);
                put_list(bytes, numbers, |bytes, &number| put(bytes, number));
            }
            Store::Names(names) => {
                put(bytes, 2);
                put_list(bytes, names, |bytes, name| put_bytes(bytes, name.as_bytes()));
            }
        }
    }

    pub(crate) fn decode(cursor: &mut Cursor<'_>) -> Option<Self> {
        Some(Self(match cursor.number()? {
            0 => Store::FromOne(cursor.number()?.try_into().ok()?),
            1 => Store::Numbers(cursor.list(Cursor::number)?),
            2 => Store::Names(cursor.list(Cursor::text)?),
            _ => return None,
        }))
    }

    /// The number of nodes.
    pub fn count(&self) -> usize {
        match &self.0 {
            Store::FromOne(count) => *count as usize,
            Store::Numbers(numbers) => numbers.len(),
            Store::Names(names) => names.len(),
        }
    }

    /// The id of a node, as the file writes it.
    ///
    /// # Panics
    /// May panic if there is no such node.
    pub fn name(&self, node: u32) -> String {
        match &self.0 {
            Store::FromOne(_) => (u64::from(node) + 1).to_string(),
            Store::Numbers(numbers) => numbers[node as usize].to_string(),
            Store::Names(names) => names[node as usize].clone(),
        }
    }

    /// Like [`find`](Self::find), for many ids: it takes linear time once.
    pub fn finder(&self) -> impl Fn(&str) -> Option<u32> + Sync {
        let is_listed = !matches!(self.0, Store::FromOne(_));
        let index: Option<HashMap<_, _>> = is_listed.then(|| {
            (0..self.count() as u32)
                .map(|node| (composed(&self.name(node)).into_owned(), node))
                .collect()
        });
        move |id| {
            index.as_ref().map_or_else(|| self.find(id), |index| index.get(&*composed(id)).copied())
        }
    }

    /// The node with this id. Takes linear time for a table's ids.
    pub fn find(&self, id: &str) -> Option<u32> {
        let position = match &self.0 {
            Store::FromOne(count) => {
                return id.parse::<u32>().ok()?.checked_sub(1).filter(|node| node < count);
            }
            Store::Numbers(numbers) => {
                let wanted = plain_number(id)?;
                numbers.iter().position(|&number| number == wanted)
            }
            Store::Names(names) => {
                let id = composed(id);
                names.iter().position(|name| composed(name) == id)
            }
        };
        position.map(|node| node as u32)
    }
}

/// A name is the same whether its accents are composed or not.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// The value of an id that prints back as it was written: `7`, but not `007` or `+7`.
fn plain_number(id: &str) -> Option<u64> {
    if id != "0" && id.starts_with(['0', '+']) { None } else { id.parse().ok() }
}

/// `123.0` gives `123`.
fn without_decimal(id: &str) -> Option<&str> {
    id.strip_suffix(".0").filter(|whole| whole.parse::<i128>().is_ok())
}

/// Numbers ids in the order in which they first appear.
#[derive(Default)]
pub(crate) struct Interner(HashMap<String, u32>);

impl Interner {
    pub(crate) fn index(&mut self, id: &str) -> u32 {
        let id = composed(id);
        self.0.get(&*id).copied().unwrap_or_else(|| {
            let next = self.0.len() as u32;
            self.0.insert(id.into_owned(), next);
            next
        })
    }

    /// The first whole number that is an id both with and without `.0`.
    pub(crate) fn first_with_decimal_twin(&self) -> Option<String> {
        let wholes = self.0.keys().filter_map(|id| without_decimal(id));
        let twins = wholes.filter_map(|whole| Some((self.0.get(whole)?, whole)));
        twins.min().map(|(_, whole)| whole.into())
    }

    /// Takes the `.0` off all ids, and gives the new index of each. Does nothing if an id such as
    /// `1.1` shows that decimals tell ids apart.
    pub(crate) fn drop_decimals(&mut self) -> Option<Vec<u32>> {
        let is_fraction = |id: &String| {
            id.contains('.') && id.parse::<f64>().is_ok() && without_decimal(id).is_none()
        };
        if self.0.keys().any(is_fraction) {
            return None;
        }
        let mut old: Vec<_> = self.0.drain().collect();
        old.sort_unstable_by_key(|&(_, index)| index);
        Some(old.iter().map(|(id, _)| self.index(without_decimal(id).unwrap_or(id))).collect())
    }

    pub(crate) fn finish(self) -> Ids {
        let mut names = vec![String::new(); self.0.len()];
        for (name, index) in self.0 {
            names[index as usize] = name;
        }
        Ids::named(names)
    }
}
