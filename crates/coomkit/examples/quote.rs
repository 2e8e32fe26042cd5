//! What a shop's server does with an order: `cargo run --example quote`.
//!
//! It takes a buyer's choices as one step, says why if they are refused, completes the product, and prints its bill.

use coomkit::{Edit, Error, File, Layout, LoadOptions, Model};

const DESK: &str = r#"
    product { Top top; bool motor; 0..3 Drawer drawers; num /EUR price }
    enumeration Top { attribute num price; Birch = (180); Oak = (320); Slate = (540) }
    enumeration Drawer { attribute num price; Shallow = (35); Deep = (50) }
    behavior {
        explanation "The motor cannot lift a slate top."
        condition top = Slate
        require motor = false
        imply price = top.price + sum(drawers.price)
    }"#;

fn main() -> Result<(), Error> {
    let model = Model::load(&[File { name: "desk.model", bytes: DESK.as_bytes() }], &LoadOptions::default())?;
    let mut desk = model.configure();
    for top in ["Slate", "Oak"] {
        let order = [Edit::set("motor", true), Edit::set("top", top), Edit::set("drawers[0]", "Deep")];
        if let Some(conflict) = desk.apply(&order)?.conflict {
            conflict.rules.iter().for_each(|rule| println!("Not in {top}: {}", rule.explanation));
        }
    }

    let mut layout = Layout::default();
    layout.price = Some("price".into());
    let bill = desk.bill(&layout, None)?;
    for line in &bill.lines {
        println!(
            "{} × {}: {}",
            line.quantity,
            line.path,
            line.value.as_ref().map_or("open".into(), ToString::to_string)
        );
    }
    let price = bill.price.and_then(|price| price.value).expect("nothing is left to ask, so the desk is completed");
    println!("Price: {price} EUR");
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
