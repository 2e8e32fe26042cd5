//! Gives each word its role, in one pass. No mistake reaches past the next line that starts with a keyword.

use coomkit_syntax::{Gap, Keyword, TokenKind, Word as Soft};

use crate::Category;
use crate::document::{Block, NONE, Role, Word};

pub(crate) const RELATIONS: &str = "before after meets met_by overlaps overlapped_by during includes starts started_by \
    finishes finished_by equals succeeded_by not_co_existent_with must_be_executed is_absent";
const EXTENTS: &str = "FromStartToEnd AfterStart AfterEnd BeforeStart BeforeEnd Always";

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
    /// The `ancestor`, `all` or `reachable` whose parenthesis is open.
    selector: usize,
    /// Whether the statement is past the `of` of a use, or the `=` of a resource.
    is_in_second_half: bool,
}

fn declared_block(kind: TokenKind) -> Option<Block> {
    match kind {
        TokenKind::Keyword(Keyword::Product | Keyword::Structure | Keyword::Activity) => Some(Block::Features),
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
        | Forbid | Hide | Readonly | Readwrite | Message | Exists | Consume | Produce | Horizon => {
            block == Block::Rules
        }
        Soft(self::Soft::Else | self::Soft::Forall | self::Soft::Item) => block == Block::Rules,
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

pub(crate) fn ends_operand(word: &Word<'_>) -> bool {
    use TokenKind::*;
    matches!(word.kind, Number | CloseParen | CloseBracket | Wildcard | Infinity)
        || matches!(word.role, Role::Reference | Role::Plain(Category::Text) | Role::OneOf(EXTENTS))
        || matches!((word.role, word.kind), (Role::OneOf(_), Keyword(self::Keyword::Runs(_))))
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
        let mut reading = Self {
            words,
            first,
            block: Block::Top,
            declaration: NONE,
            braces: 0,
            parentheses: 0,
            lead: NONE,
            type_name: NONE,
            columns: Vec::new(),
            cells: 0,
            selector: NONE,
            is_in_second_half: false,
        };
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
            _ if self.names_file(at) => Role::Plain(Category::Keyword),
            _ if self.names_file(at - 1) => Role::Plain(Category::Text),
            _ if self.declaration == NONE || self.declaration + 1 != at => Role::Lead,
            TokenKind::Keyword(Keyword::Behavior) => Role::StructureName,
            TokenKind::Keyword(Keyword::Structure | Keyword::Activity | Keyword::Enumeration) => {
                Role::Declared(Category::Type)
            }
            _ => Role::Plain(Category::Text),
        }
    }

    /// Whether a word is the `from` or the `sheet` of a data file.
    fn names_file(&self, at: usize) -> bool {
        [Soft::From, Soft::Sheet].map(TokenKind::word).contains(&self.kind(at))
            && self.kind(at + 1) == TokenKind::Quoted
    }

    fn begin(&mut self, at: usize) {
        (self.lead, self.type_name, self.parentheses, self.cells) = (at, NONE, 0, 0);
        (self.selector, self.is_in_second_half) = (NONE, false);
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
        if self.is_in_second_half {
            return self.in_formula(at);
        }
        let is_resource = self.words[self.type_name].role == Role::Plain(Category::Keyword);
        self.is_in_second_half = is_resource && word.kind == TokenKind::Equal;
        let in_unit =
            last.kind == TokenKind::Slash || (last.role == Role::Plain(Category::Unit) && word.gap == Gap::None);
        if in_unit
            && self.lead != at
            && word.kind != TokenKind::Semicolon
            && (is_resource || self.kind(self.type_name) == TokenKind::Keyword(Keyword::Num))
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
        let is_modifier = match word.kind {
            TokenKind::Keyword(Keyword::Attribute) => is_members,
            TokenKind::Keyword(Keyword::Static | Keyword::Reference) => !is_members,
            _ => false,
        };
        if word.kind == TokenKind::word(Soft::Step)
            && last.kind == TokenKind::Number
            && self.kind(at + 1) == TokenKind::Number
            && self.type_name != NONE
        {
            return Role::Plain(Category::Keyword);
        } else if self.parentheses > 0 {
            return Role::Plain(if word.kind == TokenKind::Quoted { Category::Text } else { Category::Option });
        } else if is_modifier && goes_on && self.type_name == NONE {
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
        if goes_on && !is_members && self.starts_resource(at) {
            return Role::Plain(Category::Keyword);
        } else if goes_on || matches!(word.kind, TokenKind::Keyword(Keyword::Num | Keyword::String)) {
            return Role::TypeName;
        }
        // One word alone is the type and the name.
        self.words[at].partner = at;
        declared
    }

    /// With no more than a name after it, `resource` is the name of a type.
    fn starts_resource(&self, at: usize) -> bool {
        self.kind(at) == TokenKind::Keyword(Keyword::Resource)
            && (!self.kind(at + 1).is_name() || self.kind(at + 2) == TokenKind::Equal)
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
        let goes_on = matches!(word.kind, TokenKind::Keyword(Keyword::Relation(_)));
        let starts_line = word.gap == Gap::Line && !goes_on && (word.is_name() || word.kind == TokenKind::OpenParen);
        let is_verb = leads(self.block, word.kind) && (is_finished || word.gap == Gap::Line);
        // A derivation table has `condition` between its targets and its columns.
        if is_verb && word.text == "condition" && self.heads_table() && self.kind(at + 1) == TokenKind::OpenParen {
            return Role::Lead;
        }
        let follows_else = self.lead + 1 == at && last.kind == TokenKind::word(Soft::Else);
        if self.follows_break(at) || is_verb || follows_else || (is_finished && starts_line) {
            self.begin(at);
            if word.is_name() {
                return Role::Lead;
            }
        }
        self.place_in_table(at);
        self.in_formula(at)
    }

    fn in_formula(&mut self, at: usize) -> Role {
        let word = self.words[at];
        self.count_parentheses(word.kind);
        if word.kind == TokenKind::CloseParen {
            // `next(m)` has the type of `m`.
            let is_neighbour = at > 3
                && self.kind(at - 3) == TokenKind::word(Soft::Neighbour)
                && self.kind(at - 2) == TokenKind::OpenParen;
            self.words[at].partner = if is_neighbour { at - 1 } else { std::mem::replace(&mut self.selector, NONE) };
        }
        match self.words[self.selector].text {
            _ if !word.is_name() => role_of_sign(word.kind),
            _ if word.text == "pvscl" && self.kind(at + 1) == TokenKind::Quoted => Role::OneOf("pvscl"),
            "ancestor" | "all" => match at - self.selector {
                2 => Role::StructureName,
                3 => Role::OneOf("via"),
                _ => Role::Label,
            },
            _ => self.name_in_rule(at),
        }
    }

    /// In a list of cells or options, a parenthesis after a space starts the next one.
    fn is_called(&self, at: usize) -> bool {
        self.kind(at + 1) == TokenKind::OpenParen && (self.words[at + 1].gap == Gap::None || !self.is_list())
    }

    fn is_list(&self) -> bool {
        matches!(self.words[self.lead].text, "combinations" | "allow" | "forbid" | "(" | "hide")
    }

    fn heads_table(&self) -> bool {
        let opens = |at| self.kind(at) == TokenKind::OpenParen;
        match self.words[self.lead].text {
            "combinations" => true,
            "require" | "default" => {
                let next = self.lead + if self.kind(self.lead + 1) == TokenKind::Slash { 3 } else { 1 };
                opens(next + usize::from(self.kind(next) == TokenKind::word(Soft::First)))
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
        let is_binding = (matches!(verb, "exists" | "forall")
            && (at == self.lead + 1 || last.kind == TokenKind::Comma))
            || (last.kind == TokenKind::word(Soft::For) && last.role == Role::Plain(Category::Keyword));
        match word.kind {
            _ if verb == "message" && last.kind == TokenKind::Slash => return Role::Plain(Category::Keyword),
            _ if matches!(verb, "explanation" | "message") => return Role::Plain(Category::Text),
            _ if is_binding || (verb == "define" && at == self.lead + 1) => return Role::Declared(Category::Variable),
            _ if last.kind == TokenKind::Dot => return Role::Reference,
            TokenKind::Keyword(Keyword::Function) if self.kind(at + 1) == TokenKind::OpenParen => {
                return Role::Plain(Category::Function);
            }
            TokenKind::Keyword(Keyword::Selector) if self.is_called(at) => {
                self.selector = at;
                return Role::Plain(Category::Function);
            }
            _ if matches!(word.text, "alldifferent" | "acyclic" | "tree") && self.is_called(at) => {
                return Role::Plain(Category::Function);
            }
            _ if matches!(verb, "consume" | "produce") && ends_operand(&last) => {
                return Role::OneOf(if std::mem::replace(&mut self.is_in_second_half, true) { EXTENTS } else { "of" });
            }
            TokenKind::Keyword(Keyword::Relation(_) | Keyword::Runs(_)) if ends_operand(&last) && !self.is_list() => {
                return Role::OneOf(RELATIONS);
            }
            _ if self.names_file(at) => return Role::Plain(Category::Keyword),
            TokenKind::Keyword(Keyword::Soft(Soft::For | Soft::If | Soft::Times | Soft::At))
                if ends_operand(&last) && !self.is_list() =>
            {
                return Role::Plain(Category::Keyword);
            }
            TokenKind::Keyword(Keyword::Soft(Soft::First)) if self.heads_table() && self.parentheses == 0 => {
                return Role::Plain(Category::Keyword);
            }
            TokenKind::Keyword(Keyword::Soft(Soft::If | Soft::Grid | Soft::TextFunction | Soft::Neighbour))
                if self.is_called(at) =>
            {
                return Role::Plain(Category::Function);
            }
            TokenKind::Keyword(Keyword::In)
                if last.role == Role::Declared(Category::Variable) || (ends_operand(&last) && !self.is_list()) =>
            {
                return Role::Plain(Category::Keyword);
            }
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
