//! The solutions' fields for the report. Routes on a front have most of their nodes in common, so
//! each word is written once, and a field is a list of runs among those words.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::text::printable;
use crate::document::Document;

/// Beyond this, long lists are cut short.
const MOST_BYTES: usize = 1_500_000;
const FEWEST_WORDS: usize = 20;

/// The words, and for each solution its fields. A run is two numbers: the position of its first
/// word, and how far its last lies after or before that.
pub(super) fn shared(document: &Document) -> (Vec<String>, Vec<Value>) {
    let mut most = usize::MAX;
    loop {
        let (words, fields, longest) = up_to(document, most);
        let bytes = words.iter().map(|word| word.len() + 3).sum::<usize>()
            + fields.iter().map(|fields| fields.to_string().len()).sum::<usize>();
        most = most.min(longest);
        if bytes <= MOST_BYTES || most <= FEWEST_WORDS {
            return (words, fields);
        }
        most = (most / bytes.div_ceil(MOST_BYTES)).max(FEWEST_WORDS);
    }
}

/// With at most `most` words of each field. Also gives the length of the longest field.
fn up_to(document: &Document, most: usize) -> (Vec<String>, Vec<Value>, usize) {
    let (mut words, mut positions, mut longest) = (Vec::new(), HashMap::new(), 0);
    let mut solutions = Vec::new();
    for entry in &document.solutions {
        let mut fields = Vec::new();
        for (column, field) in entry.solution.columns(&document.objectives).into_iter().enumerate()
        {
            let count = field.len();
            longest = longest.max(count);
            let rest =
                (count > most).then(|| format!("… ({count} in all, which the JSON result lists)"));
            let mut runs: Vec<[i64; 2]> = Vec::new();
            for word in field.words(0..most).chain(rest) {
                let at = *positions.entry((column, word)).or_insert_with_key(|(_, word)| {
                    words.push(printable(word));
                    words.len() as i64 - 1
                });
                match runs.last_mut() {
                    Some([first, reach]) if *reach >= 0 && at == *first + *reach + 1 => *reach += 1,
                    Some([first, reach]) if *reach <= 0 && at == *first + *reach - 1 => *reach -= 1,
                    _ => runs.push([at, 0]),
                }
            }
            fields.push(json!({ "name": printable(&field.name), "runs": runs.concat() }));
        }
        solutions.push(fields.into());
    }
    (words, solutions, longest)
}
