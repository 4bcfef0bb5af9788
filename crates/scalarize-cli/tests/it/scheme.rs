use crate::{Folder, input};

const COVER: &str = "vertex-cover corridors.csv --vertex-costs cameras.csv";

#[test]
fn a_scheme_has_the_sum_p_plus_epsilon() {
    let line = format!("{COVER} --ptas 0.25 --method grid --scheme --epsilon 1");
    let result = Folder::new().json(&line);
    assert_eq!((&result["sigma"], &result["guarantee"]["sum"]), (&1.25.into(), &3.0.into()));
    assert!(input(&result.to_string()).succeeds("verify in").contains("(sum 3)"));

    let forged = |key: &str, value: serde_json::Value| {
        let mut forged = result.clone();
        forged[key] = value;
        input(&forged.to_string())
    };
    forged("scheme", false.into()).fails("verify in", 1, &["the sum 3.5"]);
    forged("sigma", 1.5.into()).fails("verify in", 1, &["tau below"]);
}

#[test]
fn a_scheme_needs_grid_and_a_small_tau() {
    let fails = |options, words| Folder::new().fails(&format!("{COVER} {options}"), 2, &[words]);
    fails("--ptas 0.25 --scheme", "--method grid");
    fails("--ptas 0.25 --method grid --scheme --epsilon 0.5", "below epsilon/p");
    fails("--ptas 0", "tau must be above");
}
