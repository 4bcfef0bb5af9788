//! One line of the table.

/// What a ratio should be.
pub(crate) enum Target {
    AtMost(f64),
    AtLeast(f64),
}

/// The ratio of two times in seconds.
pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) time: f64,
    pub(crate) unit: f64,
    pub(crate) target: Option<Target>,
}

impl Row {
    pub(crate) fn header() -> String {
        layout(["topic", "measure", "ms / ms", "ratio", "target"])
    }

    pub(crate) fn line(&self, topic: &str) -> String {
        let ratio = self.time / self.unit;
        let verdict = |met| if met { "met" } else { "MISSED" };
        let target = match self.target {
            Some(Target::AtMost(most)) => format!("<= {most}: {}", verdict(ratio <= most)),
            Some(Target::AtLeast(least)) => format!(">= {least}: {}", verdict(ratio >= least)),
            None => "-".into(),
        };
        let times = format!("{:.2} / {:.2}", 1e3 * self.time, 1e3 * self.unit);
        layout([topic, &self.name, &times, &format!("{ratio:.3}"), &target])
    }
}

fn layout([topic, name, times, ratio, target]: [&str; 5]) -> String {
    format!("{topic:<11} {name:<58} {times:>18} {ratio:>8}  {target}")
}
