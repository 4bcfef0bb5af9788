//! A square plot of two objectives.

/// Pixels: the side of the plot, and the margin around it.
const SIDE: f64 = 400.0;
const MARGIN: f64 = 50.0;

pub(crate) struct Plot {
    /// The values at the far ends of the axes; both start at 0.
    limit: f64,
    body: String,
}

impl Plot {
    pub(crate) fn new(limit: f64) -> Self {
        Self { limit, body: String::new() }
    }

    /// Values beyond the limit land on the edge.
    fn pixel(&self, point: &[f64]) -> [f64; 2] {
        let length = |value: f64| (value.min(self.limit) / self.limit * SIDE * 10.0).round() / 10.0;
        [MARGIN + length(point[0]), MARGIN + SIDE - length(point[1])]
    }

    pub(crate) fn area(&mut self, lower: &[f64], upper: &[f64], fill: &str, stroke: &str) {
        let ([left, bottom], [right, top]) = (self.pixel(lower), self.pixel(upper));
        self.body += &format!(
            "<path d='M{left:.1} {bottom:.1}H{right:.1}V{top:.1}H{left:.1}Z' fill='{fill}' stroke='{stroke}'/>\n"
        );
    }

    pub(crate) fn dashed(&mut self, from: &[f64], to: &[f64]) {
        let ([x1, y1], [x2, y2]) = (self.pixel(from), self.pixel(to));
        self.body += &format!(
            "<path d='M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}' stroke='#555' stroke-dasharray='4'/>\n"
        );
    }

    pub(crate) fn dot(&mut self, point: &[f64], radius: f64, fill: &str, label: &str) {
        let [x, y] = self.pixel(point);
        self.body += &format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' fill='{fill}'/>\n");
        if !label.is_empty() {
            self.text(x - 6.0, y + 12.0, "end", label);
        }
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        self.body += &format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{text}</text>\n");
    }

    /// The document, with axes, a title and the lines of a legend.
    pub(crate) fn finish(mut self, title: &str, legend: &[&str]) -> String {
        let (end, width) = (MARGIN + SIDE, SIDE + 2.0 * MARGIN);
        self.body +=
            &format!("<path d='M{MARGIN} {MARGIN}V{end}H{end}' fill='none' stroke='black'/>\n");
        for quarter in 0..=4 {
            let value = self.limit * f64::from(quarter) / 4.0;
            let [x, y] = self.pixel(&[value, value]);
            self.text(x, end + 17.0, "middle", &value.to_string());
            self.text(MARGIN - 6.0, y + 4.0, "end", &value.to_string());
        }
        self.text(end + 10.0, end + 4.0, "start", "f₁");
        self.text(MARGIN, MARGIN - 8.0, "middle", "f₂");
        self.text(width / 2.0, 22.0, "middle", title);
        let mut height = end + 42.0;
        for line in legend {
            self.text(MARGIN, height, "start", line);
            height += 18.0;
        }
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
             font-family='sans-serif' font-size='12'>\n<title>{title}</title>\n\
             <rect width='100%' height='100%' fill='white'/>\n{}</svg>\n",
            self.body
        )
    }
}
