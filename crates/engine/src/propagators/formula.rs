//! `target = clamp(floor(expression))`, for any expression, by interval arithmetic.

use std::rc::Rc;

use coomkit_ground::{Computation, Double, Expression, VariableId};

use super::function;
use crate::search::{Candidate, Context, Failure, Integer, Predicate, Propagator, Watch};

pub(crate) struct Formula {
    pub(crate) target: Integer,
    /// What the result is clamped to.
    pub(crate) range: (i64, i64),
    pub(crate) expression: Rc<Expression>,
    /// The variables of the expression, ascending, and the integer for each.
    pub(crate) leaves: Vec<VariableId>,
    pub(crate) operands: Vec<Integer>,
}

impl Formula {
    /// The bounds of the result, given those of the operands. It is exact on single values.
    fn image(&self, bounds: &dyn Fn(Integer) -> (i64, i64)) -> (i64, i64) {
        let of_leaf = |leaf| bounds(self.operands[self.leaves.partition_point(|&other| other < leaf)]);
        if self.operands.iter().map(|&operand| bounds(operand)).all(|(low, high)| low == high) {
            let value = Computation::clamp(&self.expression.evaluate(&|leaf| of_leaf(leaf).0), self.range);
            return (value, value);
        }
        let (interval, (least, greatest)) = (self.expression.interval::<Double>(&of_leaf), self.range);
        let clamp = |end: Double| (end.0.floor() as i64).clamp(least, greatest);
        (interval.low.map_or(least, clamp), interval.high.map_or(greatest, clamp))
    }

    /// Cuts from each end of each operand the part whose image misses the target's bounds.
    fn shave(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let (least, greatest) = context.range(self.target);
        for view in self.operands.iter().flat_map(|operand| operand.views()) {
            let start = context.low(view);
            let misses = |end: i64| {
                let (a, b) = (view.signed(start), view.signed(end));
                let (low, high) =
                    self.image(&|at| if at == view.integer() { (a.min(b), a.max(b)) } else { context.range(at) });
                high < least || greatest < low
            };
            let (mut missed, mut met) = (start, context.high(view));
            if missed == met || !misses(missed) {
                continue;
            }
            while met - missed > 1 {
                let middle = missed + (met - missed) / 2;
                if misses(middle) { missed = middle } else { met = middle }
            }
            let mut causes = function::both_bounds(context, &[&[self.target], &self.operands[..]].concat());
            causes.retain(|cause| cause.view != -view);
            context.conclude(view.at_least(missed + 1), &causes)?;
        }
        Ok(())
    }
}

impl Propagator for Formula {
    fn watches(&self) -> Vec<Watch> {
        function::watches(self.target, &self.operands)
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let image = self.image(&|operand| context.range(operand));
        function::enclose(context, self.target, &self.operands, image)?;
        if context.range(self.target) == image { Ok(()) } else { self.shave(context) }
    }

    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        let (result, _) = self.image(&|operand| (candidate.number(operand), candidate.number(operand)));
        function::local_repair(candidate, (self.target, result), || function::split_widest(candidate, &self.operands))
    }

    fn is_costly(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use coomkit_model::Function;

    use super::*;
    use crate::propagators::fixture::Fixture;

    /// `a / b`, rounded down and clamped to the range from -4 to 6.
    fn ratio() -> Fixture<3> {
        Fixture::new([(-4, 6), (-9, 12), (1, 4)], |problem, [target, a, b]| {
            let leaves = vec![VariableId(1), VariableId(2)];
            let operands = leaves.iter().map(|&leaf| Rc::new(Expression::Variable(leaf))).collect();
            let expression = Rc::new(Expression::Call(Function::Divide, operands));
            problem.propagator(Formula { target, range: (-4, 6), expression, leaves, operands: vec![a, b] });
        })
    }

    #[test]
    fn shaves_the_operands() {
        assert_eq!(ratio().narrowed([(5, 6), (-9, 11), (2, 4)]), Some([(5, 5), (10, 11), (2, 2)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        ratio().agrees_with(|[target, a, b]| target == a.div_euclid(b).clamp(-4, 6));
    }
}
