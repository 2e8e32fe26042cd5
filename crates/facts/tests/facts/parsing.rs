//! Ground facts.

use coomkit_facts::{Fact, Format, Term, detect, parse};
use coomkit_model::FileId;

use crate::{shown, sources};

fn facts(text: &str) -> Result<Vec<Fact>, Vec<String>> {
    parse(&sources(text), FileId(0)).map_err(|errors| shown(&errors))
}

fn printed(text: &str) -> String {
    let atom = |fact: Fact| Term::Function(fact.predicate, fact.arguments.into()).to_string();
    facts(text).unwrap().into_iter().map(atom).collect::<Vec<_>>().join(" ")
}

#[test]
fn terms_print_as_they_are_written() {
    let atom = r#"a(-3,1.5,#inf,#sup,"x\"\\\né%",(),(1,),(b,f(g(2))))"#;
    assert_eq!(
        printed(&format!("%* %* x. *% *% {atom}. % y.\n#show a/1. #defined b/0. b.c((1)).")),
        format!("{atom} b c(1)")
    );
}

#[test]
fn pools_and_intervals_are_expanded() {
    assert_eq!(
        printed("a(1..2,(x;y)). b(1;2,3). c(f(0..1)). d(2..1)."),
        "a(1,x) a(1,y) a(2,x) a(2,y) b(1) b(2,3) c(f(0)) c(f(1))"
    );
}

#[test]
fn the_unescaped_quotes_of_coomsuite_are_read() {
    assert_eq!(printed(r#"coom_a(""a, b"","s="c"","")."#), r#"coom_a("\"a, b\"","s=\"c\"","")"#);
}

#[test]
fn errors_name_their_cause_and_place() {
    assert_eq!(
        facts("a(1).\nb(X) :- a(X).\n#const n=1.\nc(Red).\nd(\"x).\ne(1..9999999).\nf(1)").unwrap_err(),
        [
            "2:1 `b(X) :- a(X).` is a rule, and only facts can be read",
            "3:1 the directive `#const` is not supported",
            "4:3 expected a term, found the variable `Red`",
            "5:3 this string is not closed",
            "6:13 pools and intervals expand past the limit of 4000000 terms",
            "7:5 expected `.`, found the end of the file",
        ]
    );
    assert!(facts(&"a(".repeat(100_000)).unwrap_err()[0].contains("nested more than 200"));
    assert!(facts("a(1..999,1..999,1..999).").unwrap_err()[0].contains("limit"));
}

#[test]
fn the_content_tells_the_format() {
    let format = |text| detect(&facts(text).unwrap());
    assert_eq!(format("attribute(a)."), Some(Format::Formal));
    assert_eq!(format(r#"coom_structure("product")."#), Some(Format::Current));
    assert_eq!(format(r#"coom_structure("Bag"). coom_structure("")."#), Some(Format::Legacy));
    assert_eq!(format(r#"attribute("E","a","num"). structure("")."#), Some(Format::Legacy));
    assert_eq!(format("edge(1,2)."), None);
}
