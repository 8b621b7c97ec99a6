//! No request may panic, outlast its deadline for long, or give JSON that does not parse.
//!
//! An input is a command, its inputs and its options, with tabs between them, as in `series⇥y' = y⇥--terms=4`.
//! Run with `cargo fuzz run request --sanitizer none -- -max_len=200 -timeout=10 -rss_limit_mb=4000`.

#![no_main]

use std::num::NonZeroUsize;
use std::time::Duration;

use indicial::control::Control;
use indicial::job::{self, Format, Request};
use indicial::{ErrorKind, Limits};
use serde_json::{Value, json};

fn request(text: &str) -> Option<Request> {
    let mut parts = text.split('\t');
    let (mut object, mut inputs) = (json!({"command": parts.next()?}), Vec::new());
    for part in parts {
        match part.strip_prefix("--").and_then(|option| option.split_once('=')) {
            Some((key @ ("q" | "at" | "initial" | "band" | "from" | "to" | "rhs"), text)) => object[key] = text.into(),
            Some((key, text)) => object[key] = serde_json::from_str(text).unwrap_or_else(|_| Value::from(text)),
            None => inputs.push(part),
        }
    }
    object["inputs"] = inputs.into();
    serde_json::from_value(object).ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(request) = request(text) else { return };
    let control = || Control::new().with_time_limit(Duration::from_millis(30)).with_threads(NonZeroUsize::MIN);
    let outcome = control().run(|| job::run(&request, &Limits::default())).and_then(|report| {
        control().run(|| Ok([Format::Json, Format::Text, Format::Latex].map(|format| report.render(format))))
    });
    match outcome {
        Ok([json, ..]) => _ = serde_json::from_str::<&serde_json::value::RawValue>(&json).expect("the answer is JSON"),
        Err(error) => assert!(error.kind() != ErrorKind::Internal, "{error}"),
    }
});
