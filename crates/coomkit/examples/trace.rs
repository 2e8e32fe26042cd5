//! Shows where the time of a click goes: `cargo run --example trace -- examples/kids-bike.coom color=Yellow`.
//!
//! It opens a model, takes each `path=value` in turn, and prints what the session and the engine log on the way, with
//! the milliseconds since the line before. `TRACE=all` adds every attempt of branch and bound.

use std::sync::Mutex;
use std::time::Instant;

use coomkit::{File, LoadOptions, Model};

/// Prints each record, and remembers when it did so.
struct Printer(Mutex<Instant>);

impl log::Log for Printer {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        let mut last = self.0.lock().unwrap();
        println!("{:9.2}  {}", last.elapsed().as_secs_f64() * 1e3, record.args());
        *last = Instant::now();
    }

    fn flush(&self) {}
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().ok_or("usage: trace MODEL [PATH=VALUE]...")?;
    log::set_logger(Box::leak(Box::new(Printer(Mutex::new(Instant::now()))))).map_err(|error| error.to_string())?;
    let is_detailed = std::env::var("TRACE").is_ok_and(|level| level == "all");
    log::set_max_level(if is_detailed { log::LevelFilter::Trace } else { log::LevelFilter::Debug });

    let model = Model::load(&[File { name: &name, bytes: &std::fs::read(&name)? }], &LoadOptions::default())?;
    let mut product = model.configure();
    let fields = product.view()?.fields;
    log::info!("== the first view has {} fields", fields.len());
    for click in arguments {
        let (path, value) = click.split_once('=').ok_or("a click is written PATH=VALUE")?;
        let outcome = product.set(path, value)?;
        let inexact = product.view()?.fields.iter().filter(|field| !field.exact).count();
        log::info!("== {click} is {}, and {inexact} fields are inexact", if outcome.ok { "taken" } else { "refused" });
    }
    println!("{:#?}", product.statistics());
    Ok(())
}
