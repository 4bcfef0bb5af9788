//! `path --queries`.

use serde_json::Value;

use crate::{Folder, input};

const BATCH: &str = "path in --queries pairs";

fn roads(pairs: &str) -> Folder {
    input("s,t,1,9\ns,t,6,6\ns,t,9,1\nt,Old Town,1,1\nx,y,1,1").with("pairs", pairs)
}

#[test]
fn each_query_is_answered_in_its_place() {
    let folder = roads(&"s t\r\n# note\n\ns x\ns\ns nowhere\nOld Town, s\n".repeat(20));
    let mut single = folder.json("path in --source s --target t");
    single["seconds"].take();
    for threads in [1, 3] {
        folder.succeeds(&format!("{BATCH} --threads {threads} --format json --output out"));
        let mut results: Vec<Value> =
            folder.read("out").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let statuses: Vec<_> = results.iter().map(|r| r["status"].as_str().unwrap()).collect();
        assert_eq!(
            statuses,
            ["reached", "infeasible", "bad-query", "bad-query", "reached"].repeat(20)
        );
        assert!(results[2]["error"].as_str().unwrap().contains("line 5"));
        assert_eq!([&results[4]["source"], &results[3]["target"]], ["Old Town", "nowhere"]);
        results[95]["seconds"].take();
        assert_eq!(results[95], single);
    }
    assert_eq!(folder.succeeds("verify out").matches(": verified").count(), 40);
    single["seconds"] = serde_json::json!({ "read": 0, "solve": 0 });
    single["solutions"].as_array_mut().unwrap().pop();
    let altered = format!("{0}{single}\n{0}", folder.read("out"));
    folder.with("out", &altered).fails("verify out", 1, &["NOT SUPPORTED", "1 of 201"]);
}

#[test]
fn tables_and_csv_name_their_queries() {
    let folder = roads("x y\ns x");
    folder.fails(BATCH, 0, &["From \"x\" to \"y\":\nThis is", "From \"s\" to \"x\":\ninfeasible"]);
    let csv = folder.succeeds(&format!("{BATCH} --format csv"));
    let rows: Vec<_> = csv.lines().collect();
    assert!(
        rows[0].starts_with("source,target,status,factor,") && rows[0].ends_with("edges,error")
    );
    assert_eq!(rows[1], "x,y,reached,1,1,1,x y,5,");
    assert!(rows[2].starts_with("s,x,infeasible,,,,,,\"node"), "{csv}");
}

#[test]
fn a_batch_without_a_result_fails() {
    roads("s x\ns").fails(BATCH, 1, &["no query has a result"]);
    roads("s").fails(BATCH, 2, &["no valid query"]);
    roads("").fails(BATCH, 2, &["no valid query"]);
    roads("s t").fails(&format!("{BATCH} --output pairs"), 2, &["would overwrite"]);
    roads("s t").fails(&format!("{BATCH} --source s"), 2, &["cannot be used with"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_whole_results() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Command, Stdio};

    // The results overfill the pipe, so the batch cannot end before the signal.
    let folder = roads(&"s t\n".repeat(100_000));
    let mut command = folder.command(&format!("{BATCH} --format json"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut results, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    results.read_line(&mut text).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    results.read_to_string(&mut text).unwrap();
    assert!(child.wait().unwrap().success() && text.lines().count() < 100_000);
    folder.with("out", &text).succeeds("verify out");
}
