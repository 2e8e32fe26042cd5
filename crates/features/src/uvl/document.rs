//! The sections of one UVL file, and its tree by indentation.

use coomkit_model::{FileId, Sources, Span};
use coomkit_syntax::{excerpt, limits};

use super::attribute::Attributes;
use super::cursor::{Cursor, Name, dotted};
use super::expression::{Expression, Grammar, grammar, parse};
use super::lexer::{Kind, Line, Token, lines};
use crate::draft::Bounds;
use crate::problem::{Result, did_you_mean, in_time, problem, too_deep};

const SECTIONS: [&str; 5] = ["namespace", "include", "imports", "features", "constraints"];
const GROUPS: [&str; 4] = ["mandatory", "optional", "alternative", "or"];
const MAJOR_LEVELS: [&str; 3] = ["Boolean", "Arithmetic", "Type"];
const MINOR_LEVELS: [&str; 5] =
    ["*", "group-cardinality", "feature-cardinality", "aggregate-function", "string-constraints"];

pub(super) struct Document<'s> {
    pub(super) file: FileId,
    pub(super) namespace: Option<String>,
    pub(super) imports: Vec<Import>,
    pub(super) root: Node<'s>,
    pub(super) constraints: Vec<Expression>,
}

pub(super) struct Import {
    /// Folders and the name of the file, with dots between them.
    pub(super) target: String,
    pub(super) alias: String,
    pub(super) span: Span,
}

pub(super) struct Node<'s> {
    /// More than one where it is the root of an imported model.
    pub(super) names: Vec<Name<'s>>,
    pub(super) span: Span,
    /// The pvSCL type of its value, if it has one.
    pub(super) kind: Option<&'static str>,
    pub(super) attributes: Attributes,
    pub(super) groups: Vec<Group<'s>>,
}

pub(super) struct Group<'s> {
    pub(super) bounds: Bounds,
    pub(super) members: Vec<Node<'s>>,
    pub(super) span: Span,
}

pub(super) fn document(sources: &Sources, file: FileId) -> Result<Document<'_>> {
    let (tokens, lines) = lines(file, &sources.get(file).text)?;
    Parser { sources, tokens: &tokens, grammar: grammar() }.document(file, &lines)
}

struct Parser<'s, 't> {
    sources: &'s Sources,
    tokens: &'t [Token],
    grammar: Grammar<'t>,
}

/// A line, and those that are indented below it.
type Block<'s, 't, 'l> = (Cursor<'s, 't>, &'l [Line]);

impl<'s, 't> Parser<'s, 't> {
    fn document(&self, file: FileId, lines: &[Line]) -> Result<Document<'s>> {
        let (mut namespace, mut imports, mut root, mut constraints) = (None, Vec::new(), None, Vec::new());
        let mut seen = Vec::new();
        for (mut head, body) in self.blocks(lines)? {
            let (section, span) = (self.sources.text(head.last), head.last);
            if !SECTIONS.contains(&section) {
                let hint = did_you_mean(section, SECTIONS, "indent it below `features` or `constraints`");
                return Err(problem(span, format!("{} starts no section of UVL", excerpt(section)), hint));
            }
            if seen.contains(&section) {
                return Err(problem(span, format!("this is the second `{section}` section"), "join the two"));
            }
            seen.push(section);
            head.take(1);
            if section == "namespace" {
                namespace = Some(dotted(&head.reference()?));
                self.refuse_body(body)?;
            }
            head.end()?;
            for (mut line, below) in self.blocks(body)? {
                in_time(line.last)?;
                match section {
                    "features" if root.is_some() => {
                        return Err(problem(line.last, "a model has one root feature", "put this in a group below it"));
                    }
                    "features" => {
                        root = Some(self.feature((line, below), 1)?);
                        continue;
                    }
                    "include" => self.language_level(line.rest)?,
                    "imports" => imports.push(import(&mut line)?),
                    _ => constraints.push(parse(&self.grammar, line.rest, line.last, self.sources)?),
                }
                self.refuse_body(below)?;
            }
        }
        let hint = "write `features`, and the root feature indented below it";
        let root = root.ok_or_else(|| problem(Span { file, start: 0, end: 0 }, "the file has no features", hint))?;
        Ok(Document { file, namespace, imports, root, constraints })
    }

    fn cursor(&self, line: &Line) -> Cursor<'s, 't> {
        let rest = &self.tokens[line.tokens.clone()];
        Cursor { sources: self.sources, rest, last: rest[0].span }
    }

    fn blocks<'l>(&self, mut lines: &'l [Line]) -> Result<Vec<Block<'s, 't, 'l>>> {
        let (mut blocks, indent) = (Vec::new(), lines.first().map_or(0, |line| line.indent));
        while let [head, rest @ ..] = lines {
            let cursor = self.cursor(head);
            in_time(cursor.last)?;
            if head.indent != indent {
                let hint = "indent it like its siblings, with tabs alone or with spaces alone";
                return Err(problem(cursor.last, "this line is indented like none of the levels above it", hint));
            }
            let (body, after) = rest.split_at(rest.iter().take_while(|line| line.indent > indent).count());
            blocks.push((cursor, body));
            lines = after;
        }
        Ok(blocks)
    }

    fn refuse_body(&self, body: &[Line]) -> Result<()> {
        let hint = "indent it like the line above; a constraint can go on over several lines inside brackets";
        body.first().map_or(Ok(()), |line| Err(problem(self.cursor(line).last, "this line is indented too far", hint)))
    }

    fn language_level(&self, tokens: &[Token]) -> Result<()> {
        let written: String = tokens.iter().map(|token| self.sources.text(token.span)).collect();
        let (major, minor) = written.split_once('.').unwrap_or((&written, "*"));
        if MAJOR_LEVELS.contains(&major) && MINOR_LEVELS.contains(&minor) {
            return Ok(());
        }
        let hint = "write one such as `Boolean.group-cardinality`, `Arithmetic.*` or `Type`";
        Err(problem(tokens[0].span, format!("{} is no language level", excerpt(&written)), hint))
    }

    fn feature(&self, (mut line, body): Block<'s, 't, '_>, depth: usize) -> Result<Node<'s>> {
        if depth > limits::NESTING {
            return Err(too_deep(line.last, "this feature"));
        }
        let kind = feature_type(&mut line);
        if line.word().is_some_and(|word| GROUPS.contains(&word)) {
            let hint = "a group goes below a feature; a feature of this name needs double quotes";
            return Err(problem(line.rest[0].span, "expected a feature, but found a group", hint));
        }
        let names = line.reference()?;
        let span = names[0].span.to(line.last);
        if line.eat_word("cardinality") {
            let start = line.last;
            if cardinality(&mut line)? != (Bounds { min: 1, max: 1 }) {
                let hint = "write each copy as a feature of its own, in a group with a cardinality";
                return Err(problem(
                    start.to(line.last),
                    "feature cardinalities other than `[1]` are not supported",
                    hint,
                ));
            }
        }
        let mut attributes = Attributes::default();
        if line.eat(Kind::Open('{')).is_some() {
            attributes.read(&mut line, &self.grammar, "")?;
        }
        line.end()?;
        let groups = self.blocks(body)?.into_iter().map(|block| self.group(block, depth)).collect::<Result<_>>()?;
        Ok(Node { names, span, kind, attributes, groups })
    }

    fn group(&self, (mut line, body): Block<'s, 't, '_>, depth: usize) -> Result<Group<'s>> {
        let (start, blocks) = (line.last, self.blocks(body)?);
        let bounds = if line.rest[0].kind == Kind::Open('[') {
            cardinality(&mut line)?
        } else {
            let word = self.sources.text(line.take(1)[0].span);
            Bounds::named(word, blocks.len()).ok_or_else(|| {
                let usual =
                    "put features below `mandatory`, `optional`, `alternative`, `or` or a range such as `[1..2]`";
                problem(
                    start,
                    format!("expected a group, but found {}", excerpt(word)),
                    did_you_mean(word, GROUPS, usual),
                )
            })?
        };
        line.end()?;
        let span = start.to(line.last);
        if blocks.is_empty() {
            return Err(problem(span, "this group has no features", "indent its features below it"));
        }
        let members = blocks.into_iter().map(|block| self.feature(block, depth + 1)).collect::<Result<_>>()?;
        Ok(Group { bounds, members, span })
    }
}

fn import(line: &mut Cursor<'_, '_>) -> Result<Import> {
    let names = line.reference()?;
    let (target, span) = (dotted(&names), names[0].span.to(line.last));
    let alias = if line.eat_word("as") { dotted(&line.reference()?) } else { target.clone() };
    line.end().map(|()| Import { target, alias, span })
}

/// Without a name after it, the word is itself the name.
fn feature_type(line: &mut Cursor<'_, '_>) -> Option<&'static str> {
    line.rest.get(1).filter(|next| matches!(next.kind, Kind::Word | Kind::Quoted))?;
    let types =
        [("Boolean", None), ("Integer", Some("ps:integer")), ("Real", Some("ps:float")), ("String", Some("ps:string"))];
    types.into_iter().find(|(word, _)| line.eat_word(word))?.1
}

/// `[2]`, `[1..3]` or `[1..*]`.
fn cardinality(line: &mut Cursor<'_, '_>) -> Result<Bounds> {
    let count = |line: &mut Cursor<'_, '_>| {
        let digits = line.expect(Kind::Number, "a number")?;
        digits.text.parse::<u32>().map_err(|_| problem(digits.span, "this is no count", "write a small whole number"))
    };
    line.expect(Kind::Open('['), "`[`")?;
    let min = count(line)?;
    let max = match line.eat(Kind::Dots) {
        None => min,
        Some(_) if line.eat(Kind::Star).is_some() => u32::MAX,
        Some(_) => count(line)?,
    };
    line.expect(Kind::Close('['), "`]`").map(|_| Bounds { min, max })
}
