//! Each limit, at its value and just past it, on a stack smaller than wasm's and than that of a Rust thread.

use coomkit_syntax::limits::{DIAGNOSTICS, NESTING, SOURCE_BYTES, TOKENS};

use crate::try_read;

const STACK_BYTES: usize = 1400 << 10;

/// The messages of the errors.
fn errors(statements: String) -> Vec<String> {
    let text = format!("product {{ num n; bool b; 0..2 bool bs }} behavior {{\n{statements}\n}}");
    let read = move || {
        try_read("limits.model", &text).err().unwrap_or_default().into_iter().map(|error| error.message).collect()
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(read).unwrap().join().unwrap()
}

#[track_caller]
fn refuses(statements: String, reason: &str) {
    let errors = errors(statements);
    assert!(matches!(&errors[..], [error] if error.contains(reason)), "{errors:?}");
}

#[test]
fn nesting() {
    for (before, open, core, close) in [
        ("require ", "(", "b", ")"),
        ("require ", "(b || b && ", "b", ")"),
        ("require ", "!", "b", ""),
        ("imply n = ", "-", "n", ""),
        ("imply n = ", "n ^ ", "n", ""),
        ("imply n = ", "(1 + 2 * ", "n", ") ^ 2"),
        ("imply n = ", "max(1, 1 + 2 * ", "n", ")"),
        ("imply n = ", "if(b, 1, ", "n", ")"),
        ("", "forall x in bs {", "require x", "}"),
        ("", "condition b {", "require b", "}"),
        ("", "exists x in bs {", "require x", "}"),
    ] {
        let nested = |depth| format!("{before}{}{core}{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(errors(nested(NESTING)), [""; 0], "{open}");
        refuses(nested(NESTING + 1), "nested more than 200");
        refuses(nested(100_000), "nested more than 200");
    }
}

#[test]
fn nesting_of_text_that_makes_no_sense() {
    let every_level = "(b || b && n = 1 + 2 * ".repeat(NESTING);
    assert_eq!(errors(format!("require {every_level}1{}", ")".repeat(NESTING))).len(), 1);
    for unclosed in ["(1 + 2 * ", "max(b || n = ", "-(n + n ^ "] {
        refuses(format!("require {}", unclosed.repeat(60)), "expected a value");
    }
    for piece in ["!n = ", "n ^ bs[last-1] ^ ", "!bs contains ", "- ! n + ", "{ ) ", "n ^ -"] {
        assert!(!errors(format!("require {}", piece.repeat(50_000))).is_empty(), "{piece}");
    }
    refuses(format!("exists {} {{ }}", "x in bs ".repeat(50_000)), "levels of nesting");
}

#[test]
fn long_chains_are_flat() {
    for (term, end) in
        [("-n * 2 + ", "1 > 0"), ("n ^ 2 / ", "1 > 0"), ("!b || ", "b"), ("(n > 1) && ", "b"), ("n <= ", "1")]
    {
        assert_eq!(errors(format!("require {}{end}", term.repeat(50_000))), [""; 0], "{term}");
    }
    assert_eq!(errors("require !b\nimply n = -n ^ 2\n".repeat(5_000)), [""; 0]);
}

#[test]
fn macros_are_bounded_in_depth_and_size() {
    let macros = |count: usize, body: &str| {
        let defines: String =
            (1..=count).map(|at| format!("define m{at} = {}\n", body.replace('?', &format!("m{}", at - 1)))).collect();
        format!("define m0 = n\n{defines}require m{count} > 0")
    };
    assert_eq!(errors(macros(NESTING - 1, "1 + 2 * ?")), [""; 0]);
    refuses(macros(NESTING, "1 + 2 * ?"), "levels of nesting");
    assert_eq!(errors(macros(15, "? + ?")), [""; 0]);
    refuses(macros(60, "? + ?"), "the rules expand to over");
    refuses(macros(60, "max(?, ?, nowhere)"), "the rules expand to over");
    refuses(
        format!("{}{{ {} }}", "condition b\n".repeat(10_000), "require b\n".repeat(10_000)),
        "the rules expand to over",
    );
}

#[test]
fn a_chain_of_structures_may_be_long() {
    let chain: String = (0..50_000).map(|at| format!("structure S{at} {{ S{} next }}\n", at + 1)).collect();
    assert_eq!(errors(format!("}} {chain} structure S50000 {{")), [""; 0]);
}

#[test]
fn diagnostics() {
    for line in ["require ?\n", "require nowhere\n", "require require +\n"] {
        assert!(errors(line.repeat(10_000) + "?").len() <= DIAGNOSTICS);
    }
    assert_eq!(errors("require nowhere\n".repeat(DIAGNOSTICS + 1)).len(), DIAGNOSTICS);
}

#[test]
fn source_size() {
    refuses(" ".repeat(SOURCE_BYTES), "64 MB");
    refuses(";".repeat(TOKENS), "words and signs");
}
