//! Ground ASP terms.

use std::fmt::{self, Write};
use std::rc::Rc;

use coomkit_model::Number;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Term {
    /// clingo reads only integers of 32 bits, but coomsuite writes decimals too.
    Number(Number),
    String(Rc<str>),
    /// A constant has no arguments, and a tuple no name. `#inf` and `#sup` are constants.
    Function(Rc<str>, Rc<[Term]>),
}

impl Term {
    pub fn string(text: &str) -> Self {
        Self::String(text.into())
    }
}

impl From<&str> for Term {
    fn from(text: &str) -> Self {
        Self::string(text)
    }
}

impl From<i32> for Term {
    fn from(number: i32) -> Self {
        Self::Number(i64::from(number).into())
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::String(text) => {
                out.write_char('"')?;
                for character in text.chars() {
                    match character {
                        '"' | '\\' => write!(out, "\\{character}")?,
                        '\n' => out.write_str("\\n")?,
                        _ => out.write_char(character)?,
                    }
                }
                out.write_char('"')
            }
            Self::Function(name, arguments) if arguments.is_empty() && !name.is_empty() => name.fmt(out),
            Self::Function(name, arguments) => {
                write!(out, "{name}(")?;
                for (at, argument) in arguments.iter().enumerate() {
                    write!(out, "{}{argument}", if at > 0 { "," } else { "" })?;
                }
                out.write_str(if name.is_empty() && arguments.len() == 1 { ",)" } else { ")" })
            }
        }
    }
}
