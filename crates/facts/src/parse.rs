//! Files of ground ASP facts.
//!
//! A term with a pool or an interval stands for several. The parser pushes all of them on one stack, so that the usual
//! term, which stands for one, costs no list of its own.

use std::rc::Rc;

use coomkit_model::Number;
use coomkit_syntax::{Diagnostic, FileId, Problem, Sources, Span, excerpt, limits};
use rustc_hash::FxHashSet;

use crate::Term;
use crate::scanner::Scanner;

/// The terms that pools and intervals may add to a file, counting those inside other terms.
const MAX_EXPANSION: usize = 4_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub predicate: Rc<str>,
    pub arguments: Vec<Term>,
    /// The whole statement, with its full stop.
    pub span: Span,
}

/// Reads the facts of a file, in order.
pub fn parse(sources: &Sources, file: FileId) -> Result<Vec<Fact>, Vec<Diagnostic>> {
    let mut parser = Parser {
        scanner: Scanner::new(&sources.get(file).text),
        file,
        texts: FxHashSet::default(),
        no_terms: Rc::new([]),
        stack: Vec::new(),
        budget: MAX_EXPANSION,
        is_coom: false,
    };
    let (mut facts, mut errors) = (Vec::new(), Vec::new());
    while parser.scanner.peek().is_some()
        && errors.len() < limits::DIAGNOSTICS
        && !coomkit_model::interruption::is_due()
    {
        let start = parser.scanner.at;
        if let Err(problem) = parser.statement(&mut facts) {
            parser.stack.clear();
            parser.scanner.at = start;
            let is_rule = parser.scanner.skip_statement();
            let whole = parser.span(start);
            errors.push(if is_rule && !sources.text(whole).starts_with('#') {
                let message = format!("{} is a rule, and only facts can be read", excerpt(sources.text(whole)));
                Diagnostic::error(sources, whole, message).hint("ground it first, with `clingo --text`")
            } else {
                problem.in_file(file).error(sources)
            });
        }
    }
    if errors.is_empty() { Ok(facts) } else { Err(errors) }
}

/// Takes the stack, a list of terms, and whether a comma ended the list.
type Receiver<'r> = dyn FnMut(&mut Vec<Term>, Vec<Term>, bool) + 'r;

fn problem(at: usize, message: impl Into<String>, hint: &str) -> Problem {
    Problem::new(Span::of(at..at), message).hint(hint)
}

struct Parser<'t> {
    scanner: Scanner<'t>,
    file: FileId,
    texts: FxHashSet<Rc<str>>,
    no_terms: Rc<[Term]>,
    stack: Vec<Term>,
    budget: usize,
    /// Whether the fact may be one of coomsuite's, which does not escape the quotes within a string.
    is_coom: bool,
}

impl Parser<'_> {
    fn statement(&mut self, facts: &mut Vec<Fact>) -> Result<(), Problem> {
        let start = self.scanner.at;
        if self.scanner.eat("#") {
            return self.directive(start);
        }
        let name = self.scanner.constant().ok_or_else(|| self.expected("a fact"))?;
        self.is_coom = name.starts_with("coom_");
        let (predicate, first, span) = (self.intern(name), facts.len(), Span::default());
        if self.scanner.eat("(") {
            self.pool(0, &mut |_, arguments, _| facts.push(Fact { predicate: predicate.clone(), arguments, span }))?;
        } else {
            facts.push(Fact { predicate, arguments: Vec::new(), span });
        }
        if !self.scanner.eat(".") {
            return Err(self.expected("`.`"));
        }
        facts[first..].iter_mut().for_each(|fact| fact.span = self.span(start));
        Ok(())
    }

    fn directive(&mut self, at: usize) -> Result<(), Problem> {
        match self.scanner.word() {
            "show" | "defined" => _ = self.scanner.skip_statement(),
            "program" if self.scanner.eat("base") && self.scanner.eat(".") => {}
            name => {
                let message = format!("the directive {} is not supported", excerpt(&format!("#{name}")));
                return Err(problem(at, message, "only facts can be read; `clingo --text` prints them"));
            }
        }
        Ok(())
    }

    /// What follows an opening bracket. Gives each list of terms that it stands for.
    fn pool(&mut self, depth: usize, give: &mut Receiver<'_>) -> Result<(), Problem> {
        loop {
            let (base, mut count, mut has_comma) = (self.stack.len(), 0, false);
            // The arguments that are not exactly one term, each with its number of terms.
            let mut plural = Vec::new();
            while !matches!(self.scanner.peek(), Some(b')' | b';')) {
                let start = self.stack.len();
                self.term(depth)?;
                if self.stack.len() != start + 1 {
                    plural.push((count, self.stack.len() - start));
                }
                (count, has_comma) = (count + 1, self.scanner.eat(","));
                if !has_comma {
                    break;
                }
            }
            let terms = self.stack.split_off(base);
            if plural.is_empty() {
                give(&mut self.stack, terms, has_comma);
            } else {
                let mut sizes = vec![1; count];
                plural.into_iter().for_each(|(at, size)| sizes[at] = size);
                let lists = sizes.iter().fold(1_usize, |product, &size| product.saturating_mul(size));
                self.spend(lists.saturating_mul(count))?;
                (0..lists).for_each(|list| give(&mut self.stack, combination(&terms, &sizes, list), has_comma));
            }
            if self.scanner.eat(")") {
                return Ok(());
            } else if !self.scanner.eat(";") {
                return Err(self.expected("`,` or `)`"));
            }
        }
    }

    fn term(&mut self, depth: usize) -> Result<(), Problem> {
        let (next, at) = (self.scanner.peek(), self.scanner.at);
        if depth >= limits::NESTING {
            let message = format!("terms are nested more than {} deep", limits::NESTING);
            return Err(problem(at, message, "use flatter terms"));
        }
        let term = match next {
            Some(b'"') => {
                let text = self.scanner.string(self.is_coom).map_err(|message| {
                    problem(at, message, r#"a string ends on its line, and its escapes are `\"`, `\\` and `\n`"#)
                })?;
                Term::String(self.intern(&text))
            }
            Some(b'-' | b'0'..=b'9') => return self.interval(),
            _ if self.scanner.eat("#infimum") || self.scanner.eat("#inf") => self.constant("#inf"),
            _ if self.scanner.eat("#supremum") || self.scanner.eat("#sup") => self.constant("#sup"),
            _ => match (self.scanner.constant().unwrap_or(""), self.scanner.eat("(")) {
                ("", false) => return Err(self.expected("a term")),
                (name, false) => self.constant(name),
                (name, true) => {
                    let name = self.intern(name);
                    return self.pool(depth + 1, &mut |stack, mut terms, has_comma| {
                        if name.is_empty() && terms.len() == 1 && !has_comma {
                            stack.append(&mut terms);
                        } else {
                            stack.push(Term::Function(name.clone(), terms.into()));
                        }
                    });
                }
            },
        };
        self.stack.push(term);
        Ok(())
    }

    fn interval(&mut self) -> Result<(), Problem> {
        let (at, first) = (self.scanner.at, self.number()?);
        if !self.scanner.eat("..") {
            self.stack.push(Term::Number(first));
            return Ok(());
        }
        let Some((first, last)) = first.to_i64().zip(self.number()?.to_i64()) else {
            return Err(problem(at, "an interval needs whole numbers", "write it as `1..3`"));
        };
        self.spend(usize::try_from(last.saturating_sub(first).max(0)).unwrap_or(usize::MAX))?;
        self.stack.extend((first..=last).map(|number| Term::Number(number.into())));
        Ok(())
    }

    fn number(&mut self) -> Result<Number, Problem> {
        let is_negative = self.scanner.eat("-");
        let digits = self.scanner.digits();
        let number = digits.parse::<i64>().ok().map(Number::from).or_else(|| Number::parse(digits));
        let number = number.ok_or_else(|| self.expected("a number of ordinary length"))?;
        Ok(if is_negative { -&number } else { number })
    }

    fn constant(&mut self, name: &str) -> Term {
        Term::Function(self.intern(name), self.no_terms.clone())
    }

    fn intern(&mut self, text: &str) -> Rc<str> {
        if let Some(known) = self.texts.get(text) {
            return known.clone();
        }
        let text = Rc::<str>::from(text);
        self.texts.insert(text.clone());
        text
    }

    fn spend(&mut self, terms: usize) -> Result<(), Problem> {
        self.budget = self.budget.checked_sub(terms).ok_or_else(|| {
            problem(
                self.scanner.at,
                format!("pools and intervals expand past the limit of {MAX_EXPANSION} terms"),
                "use smaller ones",
            )
        })?;
        Ok(())
    }

    #[cold]
    fn expected(&self, what: &str) -> Problem {
        let rest = self.scanner.rest();
        let (found, hint) = match rest.chars().next() {
            None => ("the end of the file".into(), "a fact ends in a full stop"),
            Some('%') => ("a comment that is not closed".into(), "close it with `*%`"),
            Some('A'..='Z' | '_') => {
                (format!("the variable {}", excerpt(self.scanner.clone().word())), "a name stands in double quotes")
            }
            Some(first) => (excerpt(&rest[..first.len_utf8()]), r#"a fact looks like `name("text",1).`"#),
        };
        problem(self.scanner.at, format!("expected {what}, found {found}"), hint)
    }

    fn span(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.scanner.at as u32 }
    }
}

/// One of each argument's terms, which lie end to end. The last argument varies fastest.
fn combination(terms: &[Term], sizes: &[usize], mut index: usize) -> Vec<Term> {
    let (mut end, mut chosen) = (terms.len(), Vec::with_capacity(sizes.len()));
    for &size in sizes.iter().rev() {
        end -= size;
        chosen.push(terms[end + index % size].clone());
        index /= size;
    }
    chosen.reverse();
    chosen
}
