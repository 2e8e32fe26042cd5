//! The truth of conditions.

use std::cmp::Ordering;

use coomkit_model::{Comparison, Condition, Formula, MergeSort, Path, Value, extension};

use crate::evaluation::Scope;
use crate::valuation::split;
use crate::{Evaluation, Truth, Truths, Valuation};

impl Evaluation<'_> {
    pub(crate) fn condition(&self, scope: Scope, condition: &Condition) -> Truths {
        match condition {
            Condition::Constant(holds) => Truth::from(*holds).into(),
            Condition::Compare(comparison, left, right) => {
                let digits = coarsest(left.digits(self.model), right.digits(self.model));
                let truths =
                    compare(*comparison, &self.valuations(scope, left), &self.valuations(scope, right), digits);
                if self.is_suite() { truths } else { truths.all().into() }
            }
            Condition::Holds(path) => self.holds(scope, path).into(),
            Condition::Contains(path, value) => self.contains(scope, path, value).into(),
            Condition::AllDifferent(arguments) => self.all_different(scope, arguments).into(),
            Condition::Graph(graph, links) => Truth::from(self.has_shape(scope.this, *graph, links)).into(),
            Condition::Temporal(relation, pair) => Truth::from(self.are_related(scope, *relation, pair)).into(),
            Condition::Not(inner) => self.condition(scope, inner).iter().map(|truth| !truth).collect(),
            Condition::And(operands) => self.connect(scope, operands, Truth::True, Truth::and),
            Condition::Or(operands) => self.connect(scope, operands, Truth::False, Truth::or),
        }
    }

    fn connect(&self, scope: Scope, operands: &[Condition], neutral: Truth, join: fn(Truth, Truth) -> Truth) -> Truths {
        operands.iter().fold(neutral.into(), |truths, operand| {
            truths.combine(self.condition(scope, operand), |left, right| {
                let is_void = self.is_suite() && [left, right].contains(&Truth::Undefined);
                if is_void { Truth::Undefined } else { join(left, right) }
            })
        })
    }

    pub(crate) fn holds(&self, scope: Scope, path: &Path) -> Truth {
        let reading = self.read(scope, path);
        let (lacking, values) = split(&reading.distinct);
        let counts = |value: &Value| match value {
            Value::Boolean(holds) => *holds,
            Value::Text(text) => !text.trim().is_empty(),
            Value::Option(_) | Value::Number(_) | Value::Instance(_) => true,
        };
        found(values.iter().filter_map(Valuation::value).any(counts), lacking)
    }

    fn all_different(&self, scope: Scope, arguments: &[Formula]) -> Truth {
        extension();
        let mut valuations = Vec::new();
        for argument in arguments {
            match argument {
                Formula::Path(path) => valuations.extend(self.read(scope, path).slots.iter().cloned()),
                _ => valuations.push(self.valuation(scope, argument)),
            }
        }
        valuations.merge_sort();
        let (lacking, values) = split(&valuations);
        match values.windows(2).any(|pair| pair[0] == pair[1]) {
            true => Truth::False,
            false if lacking.contains(&Valuation::Fault) => Truth::Fault,
            false if lacking.contains(&Valuation::Open) => Truth::Undefined,
            false => Truth::True,
        }
    }

    fn contains(&self, scope: Scope, path: &Path, value: &Formula) -> Truth {
        match self.valuation(scope, value) {
            Valuation::Fault => Truth::Fault,
            Valuation::Absent | Valuation::Open => Truth::Undefined,
            wanted @ Valuation::Value(_) => {
                let reading = self.read(scope, path);
                let (lacking, values) = split(&reading.distinct);
                found(includes(values, &wanted, coarsest(path.digits(self.model), value.digits(self.model))), lacking)
            }
        }
    }
}

/// The truth of a search among slots, where an open one might still turn out to be what was sought.
fn found(is_found: bool, open: &[Valuation]) -> Truth {
    if !is_found && !open.is_empty() { Truth::Undefined } else { is_found.into() }
}

pub(crate) fn coarsest(left: Option<u32>, right: Option<u32>) -> Option<u32> {
    left.into_iter().chain(right).min()
}

/// The truths of a comparison over all pairs from two ascending lists, found without visiting the pairs.
pub(crate) fn compare(comparison: Comparison, left: &[Valuation], right: &[Valuation], digits: Option<u32>) -> Truths {
    let (Some(left_last), Some(right_last)) = (left.last(), right.last()) else { return Truths::default() };
    let ((left_lacking, left), (right_lacking, right)) = (split(left), split(right));
    let lacking = || left_lacking.iter().chain(right_lacking);
    let is_fault = |valuation: &Valuation| *valuation == Valuation::Fault;
    let can_fault = lacking().any(is_fault);
    let can_be_undefined = !lacking().all(is_fault) && !is_fault(left_last) && !is_fault(right_last);

    let order = |left: &Valuation, right: &Valuation| left.on_grid(digits).cmp(&right.on_grid(digits));
    let orderings = match (left, right) {
        ([], _) | (_, []) => [None; 3],
        ([left], [right]) => [Some(order(left, right)), None, None],
        _ => {
            let (few, many) = if left.len() < right.len() { (left, right) } else { (right, left) };
            let can_be_equal = few.iter().any(|value| includes(many, value, digits));
            [
                Some(order(&left[0], right_last)),
                Some(order(left_last, &right[0])),
                can_be_equal.then_some(Ordering::Equal),
            ]
        }
    };
    let decided = orderings.into_iter().flatten().map(|ordering| comparison.accepts(ordering).into());
    decided.chain(can_fault.then_some(Truth::Fault)).chain(can_be_undefined.then_some(Truth::Undefined)).collect()
}

fn includes(ascending: &[Valuation], wanted: &Valuation, digits: Option<u32>) -> bool {
    let wanted = wanted.on_grid(digits);
    ascending.binary_search_by(|value| value.on_grid(digits).cmp(&wanted)).is_ok()
}

#[cfg(test)]
mod tests {
    use coomkit_model::{Comparison, Number};

    use super::compare;
    use crate::{Truth, Truths, Valuation};

    #[test]
    fn lists_compare_as_all_their_pairs_do() {
        let numbers = ["0.6", "1", "1.4", "2"].map(|text| Valuation::from(Number::parse(text).unwrap()));
        let all = [[Valuation::Fault, Valuation::Absent].as_slice(), &numbers].concat();
        let subset = |bits: usize| (0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at].clone()).collect();
        let subsets: Vec<Vec<Valuation>> = (0..1 << all.len()).map(subset).collect();
        for comparison in [Comparison::Equal, Comparison::Less, Comparison::GreaterOrEqual, Comparison::Greater] {
            for digits in [None, Some(0)] {
                let pair = |left: &Valuation, right: &Valuation| match left.min(right) {
                    Valuation::Fault => Truth::Fault,
                    Valuation::Absent | Valuation::Open => Truth::Undefined,
                    Valuation::Value(_) => comparison.accepts(left.on_grid(digits).cmp(&right.on_grid(digits))).into(),
                };
                for (left, right) in subsets.iter().flat_map(|left| subsets.iter().map(move |right| (left, right))) {
                    let expected: Truths = left.iter().flat_map(|a| right.iter().map(|b| pair(a, b))).collect();
                    assert_eq!(compare(comparison, left, right, digits), expected, "{left:?} {comparison:?} {right:?}");
                }
            }
        }
    }
}
