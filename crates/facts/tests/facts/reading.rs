//! Facts that no writer of ours made.

use coomkit_facts::read_requests;
use coomkit_model::{Model, Names, Source};
use coomkit_testing::{BruteForce, Random};

use crate::{read, shown};

const PRODUCT: &str = r#"coom_structure("product"). coom_feature("product",("a";"b";"c"),"num",1,1).
coom_range("product",("a";"b";"c"),0,3). coom_feature("product","size","Size",0,1).
coom_enumeration("Size"). coom_option("Size",("14";"extra large")). coom_behavior(0). coom_context(0,"product").
"#;

fn model(rule: &str) -> Model {
    let (model, warnings) = read(&format!("{PRODUCT}{rule}")).unwrap();
    assert_eq!(warnings, []);
    model
}

fn rule(facts: &str) -> String {
    let model = model(facts);
    let span = model.rules[0].span;
    format!("{}: {}", model.sources.get(span.file).place(span.start).line, model.sources.text(span))
}

fn count(model: Model) -> usize {
    BruteForce::new(model, 0).valid.len()
}

#[test]
fn the_string_of_a_formula_outranks_its_facts() {
    let facts = r#"coom_binary("a-b-c=1","a-b-c","=","1"). coom_binary("a-b-c","a","-","b-c"). coom_binary("b-c","b","-","c").
        coom_require(0,"a-b-c=1")."#;
    assert_eq!(rule(facts), "5: require a - b - c = 1");
}

#[test]
fn opaque_ids_stand_for_their_facts() {
    let facts = r#"coom_require(0,"f"). coom_binary("f","g","=","n"). coom_binary("g","p","-","b-c"). coom_number("n",1).
        coom_path("p",0,"a")."#;
    assert_eq!(rule(facts), "4: require (a - (b-c)) = 1");
    let facts = r#"coom_require(0,"f"). coom_unary("f","!","g"). coom_binary("g","size","=","extra large").
        coom_constant("extra large")."#;
    assert_eq!(rule(facts), "4: require !(size = 'extra large')");
}

#[test]
fn a_cell_holds_an_option_of_any_name_or_a_comparison() {
    let table = r#"coom_combinations(0,0,"size"). coom_combinations(0,1,"a").
        coom_allow(0,(0,0),"14"). coom_allow(0,(1,0),(">2";0)). coom_allow(0,(0,1),"extra large")."#;
    assert_eq!(count(model(table)), (2 + 4 + 4) * 16);
}

#[test]
fn the_legacy_format_is_read_with_and_without_the_prefix() {
    let facts = r#"@structure(""). @feature("","n","num",1,1). @range("","n",1,5). @feature("","on","bool",1,1).
        @feature("","twice","num",1,1). @range("","twice",0,8). @behavior(("",0..1)). @imply(("",0),"twice","2*n").
        @condition(("",1),"on=True"). @require(("",1),"n>3"). @binary("","n>3","n",">","3")."#;
    for prefix in ["", "coom_"] {
        assert_eq!(count(read(&facts.replace('@', prefix)).unwrap().0), 4 + 1);
    }
}

#[test]
fn user_input_in_a_model_is_required() {
    let input = r#"coom_require(0,"a>=0"). coom_user_value("root.a[0]",2). coom_user_include("root.size[0]")."#;
    assert_eq!(count(model(input)), 16 * 2);
    let model = model(input);
    assert_eq!(model.sources.text(model.rules[1].span), "set a[0] = 2");
}

#[test]
fn a_file_of_user_input_warns_of_what_does_not_fit() {
    let model = model(r#"coom_require(0,"a>=0")."#);
    let text =
        "coom_user_value(\"root.size[0]\",\"extra large\").\ncoom_user_value(\"root.a\",9).\nuser_include(\"d\").";
    let input = read_requests(&model, &Names::new(&model), Source::new("input.lp".into(), text.into())).unwrap();
    assert_eq!(input.requests.len(), 1);
    assert_eq!(input.warnings.iter().map(|warning| warning.line).collect::<Vec<_>>(), [2, 3]);
}

#[test]
fn diagnostics_point_at_facts() {
    for (facts, expected) in [
        (r#"coom_require(0,"a>0"). colour(1). colour(2)."#, "4:24 `colour/1` is no predicate"),
        ("", "3:69 the behavior `0` has no statement"),
        (r#"  coom_require(0,"d>0")."#, "4:3 "),
        (r#"coom_require(0,"a>")."#, "4:1 expected a value"),
        (r#"coom_require(0,"a>0 } product {")."#, "4:1 `a>0 } product {` is no formula"),
        (r#"coom_require(0,"f"). coom_unary("f","!","f")."#, "4:1 `f` contains itself"),
        (r#"coom_require(0,1)."#, "4:1 the arguments of this `coom_require`"),
        (r#"coom_allow(0,(0,0),"x")."#, "4:1 the table has no column 0"),
        (r#"coom_attribute("Size","w","num")."#, "3:27 `14` has no value of `w`"),
    ] {
        let found = shown(&read(&format!("{PRODUCT}{facts}")).map_or_else(|errors| errors, |(_, warnings)| warnings));
        assert!(found[0].starts_with(expected), "{facts}: {found:?}");
    }
}

#[test]
fn shared_ids_cannot_exhaust_the_memory() {
    let doubling: String =
        (0..60).map(|at| format!("coom_binary(\"f{at}\",\"f{0}\",\"&&\",\"f{0}\").", at + 1)).collect();
    let errors = read(&format!("{PRODUCT}coom_require(0,\"f0\").{doubling}")).unwrap_err();
    assert!(errors[0].message.contains("limit"));
}

#[test]
fn no_mutation_panics() {
    let original: Vec<_> = crate::writing::rich_facts().chars().collect();
    let signs: Vec<_> = "\"\\'(),.;%*#-09_ \n[]{}é∞".chars().collect();
    for seed in 0..1500 {
        let (mut random, mut text) = (Random::new(seed), original.clone());
        for _ in 0..=random.below(3) {
            let (at, from) = (random.below(text.len()), random.below(text.len()));
            match random.below(4) {
                0 => drop(text.drain(at..(at + 1 + random.below(4)).min(text.len()))),
                1 => text.insert(at, random.pick(&signs)),
                2 => text[at] = random.pick(&signs),
                _ => text[at] = text[from],
            }
        }
        if let Ok((model, _)) = read(&text.into_iter().collect::<String>()) {
            let _ = coomkit_facts::write(&model, coomkit_facts::Format::Current, &[]);
        }
    }
}
