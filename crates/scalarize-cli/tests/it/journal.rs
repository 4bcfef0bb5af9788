//! `--journal`: resuming, reuse and refusals.

use std::time::Duration;

use serde_json::Value;

use crate::exec::{EXACT, assert_true_factor, wait_until, with_mock};
use crate::{Folder, input};

fn timeless(mut result: Value) -> Value {
    result["seconds"].take();
    result
}

/// Kills runs of `line` at random moments until one ends by itself. Returns the number of kills.
fn kill_until_done(folder: &Folder, line: &str, random: &mut fastrand::Rng) -> usize {
    for kills in 0.. {
        let goal = folder.lines("j").len() + random.usize(1..6);
        let mut run = folder.start(line);
        wait_until("progress", || {
            folder.lines("j").len() >= goal || run.try_wait().unwrap().is_some()
        });
        std::thread::sleep(Duration::from_micros(random.u64(..4000)));
        run.kill().unwrap();
        if let Some(code) = run.wait().unwrap().code() {
            assert_eq!(code, 0);
            return kills;
        }
        // A child that is still starting shares the lock.
        let file = std::fs::File::open(folder.0.path().join("j")).unwrap();
        wait_until("the lock's release", || file.try_lock().is_ok());
        file.unlock().unwrap();
    }
    unreachable!()
}

#[test]
fn killed_runs_resume_to_the_uninterrupted_result() {
    let mut random = fastrand::Rng::with_seed(7);
    for (threads, has_history) in [(1, false), (3, false), (1, true)] {
        let [whole, broken] = [with_mock(), with_mock()];
        for folder in [&whole, &broken].into_iter().filter(|_| has_history) {
            folder.drive(&format!("{EXACT} --journal j --factor 1.3"), "slow", 0);
        }
        let options = format!("{EXACT} --journal j --factor 1.02 --threads {threads}");
        let (expected, _) = whole.drive(&options, "slow", 0);
        let line = format!("{options} --format json --output r -- ./mock slow");
        let kills = kill_until_done(&broken, &line, &mut random);
        assert!(kills > 0);
        assert_eq!(timeless(serde_json::from_str(&broken.read("r")).unwrap()), timeless(expected));
        let repeated = broken.lines("calls").len() - whole.lines("calls").len();
        assert!(repeated <= kills * threads, "{repeated} calls repeated after {kills} kills");
        assert_eq!(broken.lines("j").len(), whole.lines("j").len());
    }
}

#[test]
fn other_settings_reuse_answers_and_limits_are_no_settings() {
    let (folder, options) = (with_mock(), format!("{EXACT} --journal j"));
    let (plain, _) = with_mock().drive(EXACT, "good", 0);
    folder.drive(&format!("{options} --max-calls 6 --threads 2"), "good", 0);
    let (resumed, notes) = folder.drive(&options, "good", 0);
    assert!(notes.contains("reused 6 answers"), "{notes}");
    assert_eq!(timeless(resumed), timeless(plain.clone()));

    let tight = format!("{options} --factor 1.02");
    assert!(assert_true_factor(&folder.drive(&tight, "good", 0).0) <= 1.02);
    folder.drive(&format!("{options} --method extreme"), "good", 0);
    let calls = folder.lines("calls");
    assert_eq!(calls.iter().collect::<std::collections::HashSet<_>>().len(), calls.len());
    assert_eq!(timeless(folder.drive(&options, "good", 0).0), timeless(plain));
    assert_eq!(folder.lines("calls"), calls);
}

#[test]
fn a_torn_line_is_dropped_and_all_else_is_refused_untouched() {
    let (folder, options) = (with_mock(), format!("{EXACT} --journal j"));
    folder.drive(&options, "good", 0);
    let (whole, line) = (folder.read("j"), format!("{options} -- ./mock good"));
    for length in [0, 10, whole.len() - 30, whole.len() - 1] {
        let folder = with_mock().with("j", &whole[..length]);
        folder.succeeds(&line);
        assert_eq!(folder.read("j"), whole);
    }
    let torn = &whole[..whole.len() - 30];
    for (text, line, cause) in [
        (torn.into(), line.replace("good", "slow"), "another problem"),
        (torn.into(), line.replace("--sigma 1", "--sigma 2"), "\"sigma\" is 1.0, not 2.0"),
        (torn.replace("\"format\":1", "\"format\":3"), line.clone(), "format 3"),
        (torn.replacen("400.0", "300.0", 1), line.clone(), "line 3 is damaged"),
        ("a,b\n1,2\n".into(), line.clone(), "not a journal"),
        ("no line end".into(), line.clone(), "not a journal"),
        (whole.clone(), line.replace("--journal", "--output j --journal"), "overwrite"),
    ] {
        let folder = with_mock().with("j", &text);
        folder.fails(&line, 2, &[cause]);
        assert_eq!(folder.read("j"), text);
    }
}

#[test]
fn a_journal_serves_one_run_at_a_time() {
    let (folder, line) = (with_mock(), format!("{EXACT} --journal j -- ./mock hang"));
    let mut first = folder.start(&line);
    wait_until("the fifth call", || !folder.lines("hanging").is_empty());
    folder.fails(&line, 2, &["another run is using it"]);
    let pid = rustix::process::Pid::from_child(&first);
    rustix::process::kill_process(pid, rustix::process::Signal::TERM).unwrap();
    first.wait().unwrap();
}

#[test]
fn a_model_resumes_from_every_line_searches_included() {
    for goal in ["--factor 1", "--gap 0.02"] {
        let (folder, plain) = (Folder::new(), format!("milp plants.lp --threads 1 {goal}"));
        let line = format!("{plain} --journal j");
        let expected = timeless(folder.json(&plain));
        assert_eq!(timeless(folder.json(&line)), expected);
        let whole = folder.lines("j");
        assert!(folder.read("j").contains("\"empty\":[["));
        for kept in 1..=whole.len() {
            let folder = Folder::new().with("j", &(whole[..kept].join("\n") + "\n"));
            assert_eq!(timeless(folder.json(&line)), expected);
            assert_eq!(folder.lines("j"), whole);
        }
    }
}

#[test]
fn a_model_is_known_by_its_content_and_a_tighter_goal_builds_on_searches() {
    let folder = Folder::new();
    let model = folder.read("plants.lp");
    let folder = folder.with("moved.lp", &model).with("other.lp", &model.replace("40", "41"));
    let fresh = folder.json("milp plants.lp --factor 1");
    folder.json("milp plants.lp --factor 1.03 --journal j");
    let tight = folder.json("milp moved.lp --factor 1 --journal j");
    assert_eq!(crate::points(&tight), crate::points(&fresh));
    assert!(tight["calls"].as_u64() < fresh["calls"].as_u64());
    folder.fails("milp other.lp --journal j", 2, &["another problem", "sha256"]);
    folder.fails("milp plants.lp --mip-gap 0.1 --journal j", 2, &["another problem"]);
    folder.with("r", &tight.to_string()).succeeds("verify r");
}

/// The fixtures stand for files that users hold: never regenerate them.
#[test]
fn files_of_format_1_still_open() {
    let stored = include_str!("../fixtures/result-1.json");
    let folder =
        with_mock().with("j", include_str!("../fixtures/journal-1.jsonl")).with("r", stored);
    folder.succeeds("verify r");
    let (result, notes) = folder.drive(&format!("{EXACT} --journal j --factor 2.5"), "good", 0);
    let stored: Value = serde_json::from_str(stored).unwrap();
    assert!(notes.contains(&format!("reused {} answers", stored["calls"])), "{notes}");
    assert!(assert_true_factor(&result) <= 2.5 && folder.lines("calls").is_empty());
}

#[test]
fn every_record_counts_whatever_the_run_would_have_asked() {
    for steps in ["", "--steps 1,1"] {
        let options = format!("{EXACT} --takes-limits {steps} --factor 1 --journal j");
        let folder = with_mock();
        let (whole, _) = folder.drive(&format!("{options} --in-flight 3"), "limits", 0);
        let (journal, calls) = (folder.read("j"), folder.lines("calls"));
        let is_whole = |folder: &Folder, options: &str| {
            let (result, _) = folder.drive(options, "limits", 0);
            assert_eq!(
                (crate::points(&result), &result["factor"]),
                (crate::points(&whole), &1.0.into())
            );
            input(&result.to_string()).succeeds("verify in");
        };
        is_whole(&folder, &options);
        assert_eq!(folder.lines("calls"), calls);

        // A run that was cut short gains from one that came after it.
        let folder = with_mock();
        folder.drive(&format!("{options} --max-calls 4"), "limits", 0);
        folder.drive(&format!("{options} --in-flight 3"), "limits", 0);
        let calls = folder.lines("calls");
        is_whole(&folder, &options);
        assert_eq!(folder.lines("calls"), calls);

        // The same settings with other calls, as after a change of the method.
        let own = folder.lines("j")[..2].join("\n");
        let records = journal.lines().skip(2).map(|line| format!("\n{line}"));
        let folder = with_mock().with("j", &(own + &records.collect::<String>() + "\n"));
        is_whole(&folder, &options);
        assert!(folder.lines("calls").is_empty());
    }
}
