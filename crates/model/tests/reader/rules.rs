//! What statements come to, written against the declarations of the workshop.

use coomkit_model::{TestVerb, Value};

use crate::{WORKSHOP, model, notation, try_read};

fn source(statements: &str) -> String {
    format!("{}behavior {{\n{statements}\n}}", WORKSHOP.split("behavior {").next().unwrap())
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (statements, expected) in cases {
        let model = model(&source(statements));
        let rules: Vec<_> = model.rules.iter().map(|rule| notation::rule(&model, rule)).collect();
        assert_eq!(rules.join("\n"), *expected, "{statements}");
    }
}

#[test]
fn operators_bind_and_associate() {
    check(&[
        ("imply price = 10 - 3 - 2", "imply price = (+10 -3 -2)"),
        ("imply price = 8 / 4 * 2 + 1", "imply price = (+(8 Divide 4 Multiply 2) +1)"),
        ("imply price = 2 ^ 3 ^ 2", "imply price = Power(2, Power(3, 2))"),
        ("imply price = -2 ^ 2", "imply price = (-Power(2, 2))"),
        ("imply price = 2 ^ -1 * 3", "imply price = (Power(2, -1) Multiply 3)"),
        ("imply price = 1 - (2 - 3)\n + 1e3", "imply price = (+1 -(+2 -3) +1000)"),
        ("require !tilt = 1 || lamp && cable", "(!(tilt = 1) || (lamp && cable))"),
        ("require 1 ≤ tilt == price ≠ 3", "(1 <= tilt && tilt = price && price != 3)"),
        ("require (tilt + 1) * 2 > 3", "((+tilt +1) Multiply 2) > 3"),
    ]);
}

#[test]
fn plain_clauses_read_like_any_other_condition() {
    check(&[
        ("require tilt = 1 || lamp = True || 2 < price", "(tilt = 1 || lamp = true || 2 < price)"),
        ("require lamp = True || Oak != wood", "(lamp = true || #1 != wood)"),
        ("require lamp = Oak || tone = dark && tilt < price", "(lamp = Oak || (tone = #1 && tilt < price))"),
        ("require lamp = Oak && tilt < price\n + 1", "(lamp = Oak && tilt < (+price +1))"),
        ("require lamp = Oak || tone = drawers[0].knob", "(lamp = Oak || tone = drawers[FromFirst(0)].knob)"),
        ("require tilt = 1 || tilt = 2 && price = 3", "(tilt = 1 || (tilt = 2 && price = 3))"),
        ("require tilt = 1 && tilt = 2 || price = 3", "((tilt = 1 && tilt = 2) || price = 3)"),
        ("require tilt = 1 || tilt = 2\n + 3", "(tilt = 1 || tilt = (+2 +3))"),
        ("require tilt = 1 || tilt = wood.density", "(tilt = 1 || tilt = wood.density)"),
    ]);
}

#[test]
fn a_test_of_an_option_reads_alike_with_and_without_brackets() {
    let names = ["wood", "tone", "lamp", "legs", "tilt", "Oak", "dark", "True", "'true'", "'wood'", "'Oak'", "root"];
    for macros in ["", "define dark = pale", "define wood = tone", "define True = lamp"] {
        let read = |test: String| {
            let read = try_read("test.model", &source(&format!("{macros}\nrequire {test} || cable = False")));
            read.ok().map(|(model, warnings)| (notation::rule(&model, &model.rules[0]), warnings.len()))
        };
        for (left, right) in names.into_iter().flat_map(|left| names.map(|right| (left, right))) {
            for sign in ["=", "<", "contains"] {
                let test = format!("{left} {sign} {right}");
                assert_eq!(read(test.clone()), read(format!("({test})")), "{macros}: {test}");
            }
        }
    }
}

#[test]
fn a_name_is_resolved_from_the_type_that_it_meets() {
    check(&[
        ("require finish = dark && dark = tone", "(finish = #2 && #1 = tone)"),
        ("require wood = Oak && Oak != wood && Oak = true", "(wood = #1 && #1 != wood && Oak = true)"),
        ("require \"Black walnut\" > wood", "#2 > wood"),
        ("require wood.shade = dark && pale = wood.shade", "(wood.shade = 'dark' && 'pale' = wood.shade)"),
        ("require tone = wood.shade && tone != finish", "(name(tone) = wood.shade && name(tone) != name(finish))"),
        ("require engraving = \"wood\" || 'a\\tb' = engraving", "(engraving = 'wood' || 'a\tb' = engraving)"),
        ("imply engraving = wood", "imply engraving = name(wood)"),
        ("imply tone = wood.shade", "name(tone) = wood.shade"),
        ("require price > Wood.Pine.density && wood = Wood.Oak", "(price > 0.45 && wood = #1)"),
        ("require max(dark, legs) = tone", "Max(#1, legs) = tone"),
        ("require legs contains dark", "legs contains #1"),
        ("require False = lamp || Shelf || true", "(false = lamp || Shelf || true)"),
    ]);
}

#[test]
fn functions_take_their_digits_from_a_count_or_a_grid() {
    check(&[(
        "imply ratio = round(ratio) + round(ratio, 2) + round(ratio, width) + pow(abs(tilt), 2)",
        "imply ratio = (+Round(0)(ratio) +Round(2)(ratio) +Round(1)(ratio) +Power(Abs(tilt), 2))",
    )]);
}

#[test]
fn conditions_bind_to_the_next_statement_or_block() {
    check(&[(
        "condition lamp\ncondition cable { condition Oak; require tilt = 1; require tilt = 2 }\nrequire tilt = 3",
        "if lamp if cable if Oak tilt = 1\nif lamp if cable tilt = 2\ntilt = 3",
    )]);
    let text = "explanation 'a' { require lamp\nexplanation 'b'\nrequire lamp\nrequire lamp }\nrequire lamp";
    let model = model(&source(text));
    let explanations: Vec<_> = model.rules.iter().map(|rule| rule.explanation.as_deref()).collect();
    assert_eq!(explanations, [Some("a"), Some("b"), Some("a"), None]);
}

#[test]
fn macros_see_the_names_of_the_place_where_they_are_written() {
    check(&[
        ("require a > 1; define a = b * 2; define b = tilt + 1", "((+tilt +1) Multiply 2) > 1"),
        ("define a = b; define b = 1; { define b = 2; require a < b }", "1 < 2"),
        ("define d = drawers; imply d[0].height = count(d)", "imply drawers[FromFirst(0)].height = Count(drawers)"),
        ("define usual = dark; require finish = usual && usual = tone", "(finish = #2 && #1 = tone)"),
        ("define tilt = this.tilt + 1; define big = tilt > 2; require !big", "!((+tilt +1) > 2)"),
    ]);
}

#[test]
fn soft_statements_have_default_ranks() {
    check(&[
        ("default lamp = true; default/-2 legs = dark", "default None lamp = true\ndefault Some(-2) legs = #1"),
        ("prefer lamp; maximize tilt; minimize/2 price", "prefer 1 lamp\nMaximize 0 tilt\nMinimize 2 price"),
        (
            "hide finish dark, waxed\nreadonly/3 Shelf\nmessage hello",
            "Hide 0 finish [2, 1]\nReadOnly 3 Shelf []\nInfo hello",
        ),
    ]);
}

#[test]
fn cells_are_told_apart_without_commas() {
    check(&[
        ("combinations (tilt price)\nallow (1 -2)\nallow (1 - 2 3-4)", "tilt, price: =1, =-2 / =(+1 -2), =(+3 -4)"),
        (
            "combinations (tilt, price)\nallow (>1 <2); forbid ((1 >5) (1 + 2) * 3)",
            "tilt, price: >1, <2 / =1|>5, =((+1 +2) Multiply 3)",
        ),
        ("combinations (wood tone)\nallow (Oak(pale dark))\nallow (!=Oak, -*-)", "wood, tone: #1, =#0|=#1 / !=#1, *"),
        (
            "combinations (count(drawers) + 1 lamp)\nallow (min(tilt, 2) True)",
            "(+Count(drawers) +1), lamp: =Min(tilt, 2), =true",
        ),
        ("combinations (tone)\nallow (pale)\nallow (wood.shade)", "name(tone): ='pale' / =wood.shade"),
    ]);
}

#[test]
fn a_derivation_row_is_one_statement_a_target() {
    check(&[
        (
            "require (tilt tone) condition (wood lamp)\n(1 -*-) (Oak -*-)\n(>2 dark) ((Pine Oak) true)",
            "if wood = #1 tilt = 1\nif (wood = #0 || wood = #1) if lamp = true tilt > 2\n\
             if (wood = #0 || wood = #1) if lamp = true tone = #1",
        ),
        ("condition lamp\ndefault/4 (tilt)\n(1)", "if lamp default Some(4) tilt = 1"),
        ("require (lamp)\ncondition (cable)\nrequire (Oak)", "lamp\nif cable Oak"),
    ]);
}

#[test]
fn each_binding_of_exists_is_a_level() {
    check(&[(
        "condition lamp\nexists d in drawers i in d.inlays { condition cable; require i.height < d.height }",
        "if lamp exists drawers {exists $0.inlays {if cable $1.height < $0.height}}",
    )]);
}

#[test]
fn the_suite_skips_what_it_cannot_name() {
    let text = "condition lid { require lamp }\nrequire lid\ncombinations (wood)\nallow ((Elm Oak))\nallow (Elm)";
    let (model, warnings) = try_read("desk.coom", &source(text)).unwrap();
    assert_eq!(model.rules.iter().map(|rule| notation::rule(&model, rule)).collect::<Vec<_>>(), ["wood: #1 / "]);
    assert_eq!(warnings.len(), 4);
}

#[test]
fn spans_run_from_the_keyword() {
    let model = model(WORKSHOP);
    let texts: Vec<_> = model.rules.iter().map(|rule| model.sources.text(rule.span)).collect();
    assert_eq!(texts[0], "require 100 <= width < 180");
    assert_eq!(model.sources.text(model.rules[0].condition_spans[0]), "condition load ≥ 6 && !cable");
    assert!(texts.contains(&"combinations (wood  width     tone)") && texts.contains(&"(0  -*-)   (Pine)"));
}

#[test]
fn test_steps_have_addresses_and_values_on_the_grid() {
    let model = model(WORKSHOP);
    let test = &model.tests[0];
    let addresses: Vec<_> = test.steps.iter().map(|step| step.address.spell(&model)).collect();
    assert_eq!(test.name.as_deref(), Some("A wide desk"));
    assert_eq!(addresses, ["width", "drawers[1]", "drawers[0].height", "finish", "width"]);
    assert_eq!(format!("{:?}", test.steps[0].value), "Some(Number(150.3))");
    assert_eq!(test.steps[2].value, Some(Value::Number(9.into())));
    assert_eq!(test.steps[4].verb, TestVerb::Withdraw);
}
