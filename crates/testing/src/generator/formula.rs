//! Random formulas.

use super::Writer;
use super::path::Path;
use super::shape::{Kind, symbol};

/// A numeric formula, with a value that it might take. A comparison with that value is seldom trivial.
pub(super) struct Term {
    pub(super) text: String,
    pub(super) typical: f64,
    is_atom: bool,
}

impl Term {
    pub(super) fn atom(text: String, typical: f64) -> Self {
        Self { text, typical, is_atom: true }
    }

    fn operation(text: String, typical: f64) -> Self {
        Self { text, typical, is_atom: false }
    }

    fn constant(value: f64) -> Self {
        Self { text: value.to_string(), typical: value, is_atom: value >= 0.0 }
    }

    pub(super) fn operand(&self) -> String {
        if self.is_atom { self.text.clone() } else { format!("({})", self.text) }
    }
}

impl Writer<'_> {
    pub(super) fn term(&mut self, depth: usize) -> Term {
        if depth == 0 {
            return self.leaf();
        }
        match self.random.below(20) {
            ..10 if self.has_forms && self.random.percent(60) => self.allowing(0, Self::formula_form),
            0..4 => self.leaf(),
            4..10 => self.chain(depth, &["+", "+", "-"]),
            10..14 => self.chain(depth, &["*", "*", "/"]),
            14 => {
                let inner = self.term(depth - 1);
                Term::operation(format!("-{}", inner.operand()), -inner.typical)
            }
            15 => self.power(),
            16 => {
                let (x, y) = (self.term(depth - 1), self.second_operand(1));
                Term::atom(format!("mod({}, {})", x.text, y.text), x.typical % y.typical)
            }
            _ => self.call(depth),
        }
    }

    /// A constant close to a value.
    pub(super) fn near(&mut self, value: f64) -> String {
        let scale = self.random.pick(&[1.0, 10.0, 100.0, 100.0]);
        let value = if value.abs() < 1e9 { (value * scale).round() / scale } else { 1.0 };
        // Adding zero turns a negative zero into a plain one.
        (value + 0.0).to_string()
    }

    pub(super) fn constant(&mut self, kind: Kind) -> String {
        match kind {
            Kind::Choice(enumeration) => self.random.pick(&self.shape.enumerations[enumeration].options),
            Kind::Number(grid) => grid.any(self.random).to_string(),
            Kind::Symbol => format!("\"{}\"", symbol(self.random)),
            Kind::Boolean | Kind::Part(_) => self.random.pick(&["true", "false", "True", "False"]).into(),
        }
    }

    /// Any formula of a kind.
    pub(super) fn formula(&mut self, kind: Kind) -> String {
        if self.random.percent(45) {
            return self.constant(kind);
        }
        if let Kind::Number(_) = kind {
            return self.term(1).text;
        }
        if matches!(kind, Kind::Choice(_))
            && self.random.percent(15)
            && let Some(path) = self.plural_path(|route| route.kind == kind)
        {
            return format!("{}({})", self.random.pick(&["min", "max"]), path.text);
        }
        self.path(|route| route.kind == kind).map_or_else(|| self.constant(kind), |path| path.text)
    }

    fn leaf(&mut self) -> Term {
        let path = if self.random.percent(70) { self.path(|route| route.is_number()) } else { None };
        match path {
            Some(path) => self.reading(path),
            None => self.aggregate(),
        }
    }

    fn reading(&mut self, path: Path) -> Term {
        Term::atom(path.text, if let Kind::Number(grid) = path.kind { grid.any(self.random) } else { 1.0 })
    }

    fn second_operand(&mut self, depth: usize) -> Term {
        if self.random.percent(35) {
            Term::constant(self.random.pick(&[1.0, 2.0, 2.0, 3.0, 7.0, 10.0, 0.5, 1.5, -1.0, -3.0, 0.0]))
        } else {
            self.term(depth - 1)
        }
    }

    fn chain(&mut self, depth: usize, operators: &[&str]) -> Term {
        let first = self.term(depth - 1);
        let (mut text, mut typical) = (first.operand(), first.typical);
        for _ in 0..self.random.pick(&[1, 1, 1, 2]) {
            let (operator, next) = (self.random.pick(operators), self.second_operand(depth));
            text = format!("{text} {operator} {}", next.operand());
            typical = match operator {
                "+" => typical + next.typical,
                "-" => typical - next.typical,
                "*" => typical * next.typical,
                _ => typical / next.typical,
            };
        }
        Term::operation(text, typical)
    }

    /// Exponents stay small, since brute force computes each power exactly.
    fn power(&mut self) -> Term {
        let base = self.leaf();
        let is_small = |kind| matches!(kind, Kind::Number(grid) if grid.low > -7 && grid.high < 7);
        let path = if self.random.percent(30) { self.path(|route| is_small(route.kind)) } else { None };
        let exponent = match path {
            Some(path) => self.reading(path),
            None => Term::constant(self.random.pick(&[2.0, 2.0, 3.0, 0.0, -1.0, 0.5])),
        };
        Term::operation(format!("{} ^ {}", base.operand(), exponent.operand()), base.typical.powf(exponent.typical))
    }

    fn call(&mut self, depth: usize) -> Term {
        let Term { text, typical: x, .. } = self.term(depth - 1);
        let (text, typical) = match self.random.below(12) {
            0 | 1 => (format!("round({text})"), x.round()),
            2 => (format!("round({text}, 1)"), (x * 10.0).round() / 10.0),
            3 => (format!("floor({text})"), x.floor()),
            4 => (format!("ceil({text})"), x.ceil()),
            5 | 6 => (format!("abs({text})"), x.abs()),
            7 => (format!("sqrt({text})"), x.sqrt()),
            8 => (format!("ln({text})"), x.ln()),
            9 => (format!("sin(30 * ({text}))"), (30.0 * x).to_radians().sin()),
            10 => (format!("cos({text})"), x.to_radians().cos()),
            _ => (format!("tan(45 * ({text}))"), (45.0 * x).to_radians().tan()),
        };
        Term::atom(text, typical)
    }

    fn aggregate(&mut self) -> Term {
        let name = self.random.pick(&["count", "count", "sum", "sum", "min", "max"]);
        let Some(path) = self.plural_path(|route| if name == "count" { route.is_feature() } else { route.is_number() })
        else {
            return self.aggregate();
        };
        let mut arguments = vec![self.reading(path)];
        if self.random.percent(25) {
            arguments.push(match self.plural_path(|route| route.is_number()) {
                Some(path) if self.random.percent(50) => self.reading(path),
                _ => self.allowing(0, |writer| writer.second_operand(2)),
            });
        }
        let typicals = arguments.iter().map(|argument| argument.typical);
        let typical = match name {
            "count" => (self.random.below(2) + arguments.len() - self.random.below(2)) as f64,
            "sum" => typicals.sum::<f64>() * self.random.pick(&[1.0, 1.0, 2.0]),
            "min" => typicals.fold(f64::INFINITY, f64::min),
            _ => typicals.fold(f64::NEG_INFINITY, f64::max),
        };
        let texts: Vec<_> = arguments.into_iter().map(|argument| argument.text).collect();
        Term::atom(format!("{name}({})", texts.join(", ")), typical)
    }
}
