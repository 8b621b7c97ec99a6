//! Runs that end early: by time, by memory, by Ctrl-C, and by the death of a worker. Each input here would take hours.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Output, Stdio};

use serde_json::{Value, json};

use crate::common::*;

const ENDLESS: &str = "(x + 1)^20000*S^1000*x^1000";
const UNBOUNDED: [&str; 4] = ["--max-size", "1000000000000", "--max-degree", "1000000000"];

fn start(args: &[&str]) -> Child {
    Command::new(BINARY).args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn assert_stopped(output: &Output, limit: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(3) && message.contains(limit), "{:?}: {message}", output.status);
}

fn records(output: &[u8]) -> Vec<Value> {
    assert_eq!(output.last(), Some(&b'\n'));
    output.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap()).collect()
}

#[test]
fn the_time_limit_holds_in_every_phase() {
    let cases: &[&[&str]] = &[
        &["normalize", "3^60000000*7^30000000*D", "--max-bits", "1000000000"],
        &["normalize", "D", "--extension", "((a + b + c)^60 + b)*((a - b + 2*c)^60 + c)"],
        &["right-factors", "D^1000 - x^1000*D - 1"],
        &["terms", "S - 2", "--initial", "1", "--nth", "90000000"],
    ];
    for args in cases {
        assert_stopped(&run(&[args, &["--max-seconds", "0.3"][..]].concat()), "time limit");
    }
    let mut waiting = start(&["solve", "--max-seconds", "0.1"]);
    let _never_closed = waiting.stdin.take();
    assert_stopped(&waiting.wait_with_output().unwrap(), "time limit");
    let mut unread = start(&["series", "D - 1", "--terms", "500", "--max-seconds", "1"]);
    assert_eq!(unread.wait().unwrap().code(), Some(3));
}

#[test]
fn a_partial_answer_is_marked_in_each_format() {
    let args = ["factor", "D^200 - x", "--max-effort", "1000000000000000000", "--max-seconds", "1.5"];
    let answer = json(&args);
    assert_eq!((&answer["partial"], &answer["complete"]), (&json!(true), &json!(false)));
    let text = String::from_utf8(run(&args).stdout).unwrap();
    assert!(text.contains("partial: the time limit") && !text.contains("is irreducible"), "{text}");
    assert_eq!(json(&["factor", "D^2 - x", "--max-seconds", "1e300", "--threads", "3"]), json(&["factor", "D^2 - x"]));
}

#[test]
fn lack_of_memory_is_an_error() {
    let hungry = [&["normalize", "x^900000000*D + 1", "--max-memory", "100000000"][..], &UNBOUNDED].concat();
    assert_stopped(&run(&hungry), "memory limit");
}

#[test]
fn a_batch_goes_on_after_a_line_that_takes_too_long_or_too_much() {
    let quick: Vec<_> = (0..40).map(|n| format!("D - {n}")).collect();
    let lines = [&quick[..], &[ENDLESS.to_owned()], &quick, &["x^900000000*D + 1".to_owned()], &quick].concat();
    let path = file("stopped-batch", lines.join("\n"));
    for threads in ["1", "3"] {
        let args =
            ["normalize", "--batch", &path, "--max-seconds", "1.5", "--max-memory", "1000000000", "--threads", threads];
        let output = run(&[&args[..], &UNBOUNDED].concat());
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        let records = records(&output.stdout);
        assert_eq!(records.len(), lines.len());
        for (i, record) in records.iter().enumerate() {
            assert_eq!(record["line"], i + 1);
            match i {
                40 => assert!(record["error"].as_str().unwrap().contains("time limit") && record["exit_code"] == 3),
                81 => assert!(record["error"].as_str().unwrap().contains("memory limit") && record["exit_code"] == 3),
                _ => assert_eq!(record["operator"], lines[i].replace(" - 0", "")),
            }
        }
    }
}

#[cfg(unix)]
fn signal(name: &str, process: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn a_batch_goes_on_after_its_worker_has_died() {
    let mut batch = start(&[&["normalize", "--batch", "-", "--threads", "1"][..], &UNBOUNDED].concat());
    writeln!(batch.stdin.take().unwrap(), "D\n{ENDLESS}\nS").unwrap();
    let (mut out, mut text) = (BufReader::new(batch.stdout.take().unwrap()), String::new());
    out.read_line(&mut text).unwrap();
    let is_child = |stat: &String| stat.rsplit(") ").next().unwrap().split(' ').nth(1) == Some(&batch.id().to_string());
    let stats = std::fs::read_dir("/proc")
        .unwrap()
        .filter_map(|entry| std::fs::read_to_string(entry.ok()?.path().join("stat")).ok());
    signal("ABRT", stats.into_iter().find(is_child).unwrap().split(' ').next().unwrap());
    out.read_to_string(&mut text).unwrap();
    let records = records(text.as_bytes());
    assert_eq!((&records[1]["exit_code"], &records[2]["operator"]), (&json!(4), &json!("S")), "{text}");
    assert!(batch.wait().unwrap().success());
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_a_batch_between_records_and_a_closed_pipe_ends_it_quietly() {
    // Each record is longer than a pipe holds, so the signal comes in the middle of one.
    let args = ["series", "--terms", "500", "--batch", &file("long-batch", "D - 1\n".repeat(10_000))];
    let mut batch = start(&args);
    let mut first = [0];
    batch.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    signal("INT", &batch.id().to_string());
    let output = batch.wait_with_output().unwrap();
    assert!(output.status.code() == Some(130) && output.stderr.is_empty());
    assert!(records(&[&first[..], &output.stdout].concat()).iter().all(|record| record["complete"] == true));

    let mut batch = start(&args);
    batch.stdout.take().unwrap().read_exact(&mut first).unwrap();
    let output = batch.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}
