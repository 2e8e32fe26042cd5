//! Gives each word its role, in one pass. No mistake reaches past the next line that starts with a keyword.

use coomkit_syntax::{Gap, Keyword, TokenKind};

use crate::Category;
use crate::document::{Block, NONE, Role, Word};

pub(crate) struct Reading<'w, 't> {
    words: &'w mut [Word<'t>],
    /// The first word of the file.
    first: usize,
    block: Block,
    declaration: usize,
    braces: usize,
    parentheses: usize,
    /// The first word of the statement.
    lead: usize,
    /// Of a feature or an attribute, once it is read.
    type_name: usize,
    /// The last word of each column of the latest table.
    columns: Vec<usize>,
    /// How many cells or columns the statement has begun.
    cells: usize,
}

fn declared_block(kind: TokenKind) -> Option<Block> {
    match kind {
        TokenKind::Keyword(Keyword::Product | Keyword::Structure) => Some(Block::Features),
        TokenKind::Keyword(Keyword::Enumeration) => Some(Block::Members),
        TokenKind::Keyword(Keyword::Behavior) => Some(Block::Rules),
        TokenKind::Keyword(Keyword::Test) => Some(Block::Test),
        _ => None,
    }
}

pub(crate) fn leads(block: Block, kind: TokenKind) -> bool {
    use Keyword::*;
    let TokenKind::Keyword(keyword) = kind else { return false };
    match keyword {
        Define => matches!(block, Block::Rules | Block::Test),
        Explanation | Condition | Require | Imply | Default | Prefer | Minimize | Maximize | Combinations | Allow
        | Forbid | Hide | Readonly | Readwrite | Message | Exists => block == Block::Rules,
        Set | Remove | Reset | IsAvailable | IsBlocked | IsFixed | IsShown | IsEmpty | IsHidden | IsReadonly => {
            block == Block::Test
        }
        _ => false,
    }
}

fn compares(word: &Word<'_>) -> bool {
    use TokenKind::*;
    matches!(word.kind, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Superset)
        || (word.text == "contains" && word.role == Role::Plain(Category::Keyword))
}

fn ends_operand(word: &Word<'_>) -> bool {
    use TokenKind::*;
    matches!(word.kind, Number | CloseParen | CloseBracket | Wildcard | Infinity)
        || matches!(word.role, Role::Reference | Role::Plain(Category::Text))
}

fn role_of_sign(kind: TokenKind) -> Role {
    use TokenKind::*;
    match kind {
        Number | Times | Infinity | Hashes => Role::Plain(Category::Number),
        OpenBrace | CloseBrace | OpenParen | CloseParen | OpenBracket | CloseBracket | Comma | Semicolon | Dot
        | Unknown => Role::Punctuation,
        _ => Role::Plain(Category::Operator),
    }
}

impl<'w, 't> Reading<'w, 't> {
    pub(crate) fn read(words: &'w mut [Word<'t>], first: usize) {
        let (block, columns) = (Block::Top, Vec::new());
        let (declaration, lead, type_name) = (NONE, NONE, NONE);
        let mut reading =
            Self { words, first, block, declaration, braces: 0, parentheses: 0, lead, type_name, columns, cells: 0 };
        for at in first..reading.words.len() {
            reading.words[at].role = reading.role(at);
            (reading.words[at].block, reading.words[at].declaration) = (reading.block, reading.declaration);
        }
    }

    fn kind(&self, at: usize) -> TokenKind {
        self.words.get(at).map_or(TokenKind::Semicolon, |word| word.kind)
    }

    fn role(&mut self, at: usize) -> Role {
        let word = self.words[at];
        if self.starts_declaration(at) {
            (self.block, self.declaration, self.braces) = (Block::Top, at, 0);
            return Role::Plain(Category::Keyword);
        }
        match (word.kind, self.block) {
            (TokenKind::OpenBrace, _) => {
                self.block = declared_block(self.kind(self.declaration)).unwrap_or(Block::Top);
                self.braces += 1;
                Role::Punctuation
            }
            (TokenKind::CloseBrace, _) => {
                self.braces = self.braces.saturating_sub(1);
                if self.braces == 0 {
                    (self.block, self.declaration) = (Block::Top, NONE);
                }
                Role::Punctuation
            }
            (_, Block::Top) => self.in_heading(at),
            (_, Block::Features | Block::Members) => self.in_type(at),
            (_, Block::Rules | Block::Test) => self.in_rules(at),
        }
    }

    /// Inside a block, only a whole heading at the start of a line shows that a closing brace is missing.
    fn starts_declaration(&self, at: usize) -> bool {
        let opens = |at| self.kind(at) == TokenKind::OpenBrace;
        let is_heading =
            self.words[at].gap == Gap::Line && (opens(at + 1) || (self.kind(at + 1).is_name() && opens(at + 2)));
        let is_free = self.block == Block::Top && (self.declaration == NONE || self.declaration + 1 != at);
        declared_block(self.kind(at)).is_some() && (is_free || is_heading)
    }

    fn in_heading(&self, at: usize) -> Role {
        match self.kind(self.declaration) {
            _ if !self.words[at].is_name() => role_of_sign(self.kind(at)),
            _ if self.declaration == NONE || self.declaration + 1 != at => Role::Lead,
            TokenKind::Keyword(Keyword::Behavior) => Role::TypeName,
            TokenKind::Keyword(Keyword::Structure | Keyword::Enumeration) => Role::Declared(Category::Type),
            _ => Role::Plain(Category::Text),
        }
    }

    fn begin(&mut self, at: usize) {
        (self.lead, self.type_name, self.parentheses, self.cells) = (at, NONE, 0, 0);
    }

    fn follows_break(&self, at: usize) -> bool {
        at == self.first
            || matches!(self.kind(at - 1), TokenKind::OpenBrace | TokenKind::CloseBrace | TokenKind::Semicolon)
    }

    fn in_type(&mut self, at: usize) -> Role {
        let (word, last) = (self.words[at], self.words[at - 1]);
        let is_members = self.block == Block::Members;
        let starts_row = self.kind(at + 1) == TokenKind::Equal;
        let ends_member =
            is_members && self.parentheses == 0 && self.type_name != NONE && matches!(last.role, Role::Declared(_));
        if self.follows_break(at)
            || ends_member
            || (is_members && starts_row)
            || (word.gap == Gap::Line && self.parentheses == 0)
        {
            self.begin(at);
        }
        let in_unit =
            last.kind == TokenKind::Slash || (last.role == Role::Plain(Category::Unit) && word.gap == Gap::None);
        if in_unit
            && self.lead != at
            && word.kind != TokenKind::Semicolon
            && self.kind(self.type_name) == TokenKind::Keyword(Keyword::Num)
        {
            return Role::Plain(Category::Unit);
        }
        if !word.is_name() || (last.kind == TokenKind::Slash && self.lead != at) {
            self.count_parentheses(word.kind);
            return role_of_sign(word.kind);
        }
        let goes_on = self.words.get(at + 1).is_some_and(|next| {
            next.gap != Gap::Line
                && !matches!(next.kind, TokenKind::Semicolon | TokenKind::CloseBrace | TokenKind::Equal)
        });
        let modifier = TokenKind::Keyword(if is_members { Keyword::Attribute } else { Keyword::Static });
        if self.parentheses > 0 {
            return Role::Plain(if word.kind == TokenKind::Quoted { Category::Text } else { Category::Option });
        } else if word.kind == modifier && goes_on && self.type_name == NONE {
            self.lead = at;
            return Role::Plain(Category::Keyword);
        } else if is_members && self.words[self.lead].role != Role::Plain(Category::Keyword) {
            return Role::Declared(Category::Option);
        }
        let declared = Role::Declared(if is_members { Category::Attribute } else { Category::Feature });
        if self.type_name != NONE {
            self.words[at].partner = self.type_name;
            return declared;
        }
        self.type_name = at;
        if goes_on || matches!(word.kind, TokenKind::Keyword(Keyword::Num | Keyword::String)) {
            return Role::TypeName;
        }
        // One word alone is the type and the name.
        self.words[at].partner = at;
        declared
    }

    fn count_parentheses(&mut self, kind: TokenKind) {
        match kind {
            TokenKind::OpenParen => self.parentheses += 1,
            TokenKind::CloseParen => self.parentheses = self.parentheses.saturating_sub(1),
            _ => {}
        }
    }

    fn in_rules(&mut self, at: usize) -> Role {
        let (word, last) = (self.words[at], self.words[at - 1]);
        let is_finished = self.parentheses == 0 && ends_operand(&last);
        let starts_line = word.gap == Gap::Line && (word.is_name() || word.kind == TokenKind::OpenParen);
        let is_verb = leads(self.block, word.kind) && (is_finished || word.gap == Gap::Line);
        // A derivation table has `condition` between its targets and its columns.
        if is_verb && word.text == "condition" && self.heads_table() && self.kind(at + 1) == TokenKind::OpenParen {
            return Role::Lead;
        }
        if self.follows_break(at) || is_verb || (is_finished && starts_line) {
            self.begin(at);
            if word.is_name() {
                return Role::Lead;
            }
        }
        self.place_in_table(at);
        self.count_parentheses(word.kind);
        if word.is_name() { self.name_in_rule(at) } else { role_of_sign(word.kind) }
    }

    fn heads_table(&self) -> bool {
        let opens = |at| self.kind(at) == TokenKind::OpenParen;
        match self.words[self.lead].text {
            "combinations" => true,
            "require" | "default" => {
                opens(self.lead + 1) || (self.kind(self.lead + 1) == TokenKind::Slash && opens(self.lead + 3))
            }
            _ => false,
        }
    }

    fn place_in_table(&mut self, at: usize) {
        let (word, last) = (self.words[at], self.words[at - 1]);
        if self.parentheses == 0 || matches!(word.kind, TokenKind::CloseParen | TokenKind::Comma) {
            return;
        }
        let starts_value = word.is_name()
            || compares(&word)
            || matches!(word.kind, TokenKind::Number | TokenKind::Wildcard | TokenKind::OpenParen);
        let is_apart =
            matches!(last.kind, TokenKind::OpenParen | TokenKind::Comma) || (ends_operand(&last) && starts_value);
        self.cells += usize::from(self.parentheses == 1 && is_apart);
        let Some(cell) = self.cells.checked_sub(1) else { return };
        if self.heads_table() {
            self.columns.truncate(cell);
            self.columns.push(at);
        } else if matches!(self.words[self.lead].text, "allow" | "forbid" | "(") {
            self.words[at].partner = self.columns.get(cell).copied().unwrap_or(NONE);
        }
    }

    fn name_in_rule(&mut self, at: usize) -> Role {
        let (word, last, verb) = (self.words[at], self.words[at - 1], self.words[self.lead].text);
        let is_binding = verb == "exists" && (at == self.lead + 1 || last.kind == TokenKind::Comma);
        match word.kind {
            _ if verb == "message" && last.kind == TokenKind::Slash => return Role::Plain(Category::Keyword),
            _ if matches!(verb, "explanation" | "message") => return Role::Plain(Category::Text),
            _ if is_binding || (verb == "define" && at == self.lead + 1) => return Role::Declared(Category::Variable),
            _ if last.kind == TokenKind::Dot => return Role::Reference,
            TokenKind::Keyword(Keyword::Function) if self.kind(at + 1) == TokenKind::OpenParen => {
                return Role::Plain(Category::Function);
            }
            TokenKind::Keyword(Keyword::In) if verb == "exists" => return Role::Plain(Category::Keyword),
            TokenKind::Keyword(Keyword::Contains) if ends_operand(&last) => return Role::Plain(Category::Keyword),
            TokenKind::Keyword(Keyword::Last) if matches!(last.kind, TokenKind::OpenBracket | TokenKind::DotDot) => {
                return Role::Plain(Category::Keyword);
            }
            _ => {}
        }
        if word.partner == NONE && compares(&last) && ends_operand(&self.words[at - 2]) {
            self.words[at].partner = at - 2;
        } else if verb == "hide" && ends_operand(&last) && last.kind != TokenKind::Number {
            self.words[at].partner = if last.partner == NONE { at - 1 } else { last.partner };
        }
        Role::Reference
    }
}
