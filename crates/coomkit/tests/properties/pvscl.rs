//! Random pvSCL: partial against full evaluation, and rules against full evaluation of every configuration.

use coomkit::{Configurator, Evaluation, File, LoadOptions, MessageLevel, Model, Scalar, Solution};
use coomkit_testing::{Random, Verdict, seeds};

const PRODUCT: &str = "
    product { bool a; bool b; Colour colour; num 0-2 n; Extras extras; 0..1 Box box; string note }
    structure Extras { bool x; bool y }
    structure Box { num.# 0.5-0.6 depth }
    enumeration Colour { attribute num price; Red = (0); Green = (3); Blue = (4) }";

/// `B`, `N`, `L` and `S` stand for a Boolean, a number, a list of integers and a string; `I` for an integer.
const FORMS: [(char, &[&str], &[&str]); 5] = [
    (
        'B',
        &["a", "b", "x", "y", "box", "#Red", "colour = #Green", "true", "false"],
        &[
            "(B and B)",
            "(B or B)",
            "(B xor B)",
            "(not B)",
            "(B requires B)",
            "(B conflicts B)",
            "(B equals B)",
            "(B recommends B)",
            "(N < N)",
            "(N = N)",
            "(I >= I)",
            "(I <> I)",
            "(S = S)",
            "(S < S)",
            "(L = L)",
            "if B then B else B endif",
            "(B or pv:Fail('f'))",
            "(B or pv:Warn('w'))",
            "L->pv:Contains(I)",
            "L->pv:ForAll(v | v < I)",
            "L->pv:Exists(v | v = I or B)",
            "extras->pv:Children->pv:Exists(e | e and B)",
        ],
    ),
    (
        'I',
        &["0", "1", "2", "n", "colour->price", "extras->pv:#SelectedChildren->pv:#Size"],
        &[
            "(I + I)",
            "(I - I)",
            "(I * I)",
            "(I / (1 + I->pv:Abs))",
            "(1 / I)",
            "(-I)",
            "if B then I else I endif",
            "L->pv:#Size",
            "L->pv:#Sum",
            "L->pv:#Item(I)",
            "pv:Max(I, I)",
            "(let t = I in t * t - I)",
            "S->pv:#Size",
            "L->pv:#Iterate(v; s = I | s + v)",
            "L->pv:#Iterate(v; s = I | s * 2 + v)",
            "L->pv:#Iterate(v; s = 0 | s + s + 1)",
            "L->pv:#Iterate(v; s = 1 | if s > 1 then s else s + v endif)",
            "L->pv:#Iterate(v; s = 1 | v - s)",
        ],
    ),
    (
        'N',
        &["0.5", "0.0", "n", "box->depth"],
        &["I", "(N + N)", "(N * N)", "(N - N)", "(N / 2)", "if B then N else N endif"],
    ),
    (
        'L',
        &["{1, 2}", "{n}", "product->pv:#SelectedChildren('bool')->pv:Collect(e | if e = a then 2 else 1 endif)"],
        &[
            "{I, I}",
            "L->pv:#Select(v | v > I)",
            "L->pv:Collect(v | v + I)",
            "L->pv:Append(I)",
            "if B then L else L endif",
        ],
    ),
    (
        'S',
        &["'#Red'", "''", "colour->pv:#SelectedChildren->pv:#Item(0)->pv:#Name"],
        &["(S + I)", "(S + S)", "if B then S else S endif"],
    ),
];

/// A `#` keeps the next letter as it is.
fn expand(kind: char, depth: usize, random: &mut Random) -> String {
    let Some((_, leaves, forms)) = FORMS.iter().find(|form| form.0 == kind) else { return kind.into() };
    let is_leaf = depth == 0 || random.percent(15);
    let (mut letters, mut text) = (random.pick(if is_leaf { leaves } else { forms }).chars(), String::new());
    while let Some(letter) = letters.next() {
        match letter {
            '#' => text.extend(letters.next()),
            _ => text += &expand(letter, depth.saturating_sub(1), random),
        }
    }
    text
}

fn load(rules: &str) -> Result<Model, coomkit::Error> {
    coomkit_engine::check_explanations();
    let text = format!("{PRODUCT} behavior {{ {rules} }}");
    Model::load(&[File { name: "model.coom", bytes: text.as_bytes() }], &LoadOptions::default())
}

type Choices = Vec<(String, Scalar)>;

fn choices(solution: &Solution) -> Choices {
    let mut choices: Choices = solution.values().into_iter().map(|at| (at.path, at.value)).collect();
    choices.retain(|(path, _)| path != "extras");
    if !choices.iter().any(|(path, _)| path == "box") {
        choices.push(("box".into(), false.into()));
    }
    choices
}

fn listed(product: &mut Configurator) -> Vec<Choices> {
    let mut all = Vec::new();
    let search = product.solutions(&mut |solution| {
        all.push(choices(&solution));
        true
    });
    assert!(search.unwrap().exhausted);
    all.sort_by_key(|choices| format!("{choices:?}"));
    all
}

/// `None` if one of the choices is refused.
fn decided(model: &Model, choices: &Choices) -> Option<Configurator> {
    let mut product = model.configure();
    choices.iter().all(|(path, value)| product.set(path, value.clone()).unwrap().ok).then_some(product)
}

fn some_of(choices: &Choices, random: &mut Random) -> Choices {
    let share = random.below(100);
    choices.iter().filter(|_| random.percent(share)).cloned().collect()
}

/// Runs a property on expressions, each with its full value in every configuration.
fn for_expressions(
    kinds: &[char],
    cases: u64,
    property: impl Fn(&str, &[(Choices, Option<Evaluation>)], &mut Random) -> Verdict,
) {
    let model = load("").unwrap();
    let mut wholes: Vec<_> =
        listed(&mut model.configure()).into_iter().map(|all| (decided(&model, &all).unwrap(), all)).collect();
    assert_eq!(wholes.len(), 2 * 2 * 3 * 3 * 4 * 3);
    let failures = seeds(cases).filter_map(|seed| {
        let mut random = Random::new(seed);
        let kind = random.pick(kinds);
        // An element alone would evaluate to itself.
        let expression =
            if kind == 'B' { "not not " } else { "" }.to_owned() + &expand(kind, 1 + random.below(3), &mut random);
        let values = wholes.iter_mut().map(|(whole, all)| (all.clone(), whole.evaluate(&expression, false).ok()));
        let complaint = property(&expression, &values.collect::<Vec<_>>(), &mut random).err()?;
        Some(format!("COOMKIT_SEED={seed}: {expression}\n  {complaint:.400}"))
    });
    let failures: Vec<_> = failures.take(8).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn a_partial_result_that_is_not_open_is_the_full_result_in_every_completion() {
    let (model, settled) = (load("").unwrap(), std::cell::Cell::new(0));
    for_expressions(&['B', 'B', 'I', 'N', 'L', 'S'], 400, |expression, values, random| {
        for _ in 0..6 {
            let some = some_of(&values[random.below(values.len())].0, random);
            let Ok(partial) = decided(&model, &some).unwrap().evaluate(expression, true) else { continue };
            settled.set(settled.get() + usize::from(!partial.open));
            for (all, full) in
                values.iter().filter(|(all, _)| !partial.open && some.iter().all(|one| all.contains(one)))
            {
                agree!(Some(&partial.text), full.as_ref().map(|full| &full.text), "with {some:?}, then {all:?}");
            }
        }
        Ok(())
    });
    assert!(settled.get() > 0);
}

/// Gives whether the rule is only checked.
fn accepts_as_the_evaluator(
    rule: &str,
    values: &[(Choices, Option<Evaluation>)],
    random: &mut Random,
) -> Result<bool, String> {
    let holds =
        |value: &Evaluation| value.text == "TRUE" && value.messages.iter().all(|at| at.level != MessageLevel::Error);
    let valid =
        Vec::from_iter(values.iter().filter(|(_, value)| value.as_ref().is_some_and(holds)).map(|at| at.0.clone()));
    let model = match load(&format!("require pvscl \"{rule}\"")) {
        Err(_) if values.iter().all(|(_, value)| !value.as_ref().is_some_and(holds)) => return Ok(false),
        loaded => loaded.map_err(|error| error.message)?,
    };
    agree!(listed(&mut model.configure()), valid, "the configurations");
    let count = model.configure().count();
    if let Ok(count) = &count {
        agree!(*count, valid.len().into(), "the count");
    }
    let some = some_of(&values[random.below(values.len())].0, random);
    let is_possible = |choices: &Choices| valid.iter().any(|all| choices.iter().all(|one| all.contains(one)));
    let product = decided(&model, &some).filter(|_| !valid.is_empty());
    agree!(product.is_some(), is_possible(&some), "whether {some:?} is taken");
    for field in product.into_iter().flat_map(|mut product| product.view().unwrap().fields) {
        for option in field.options.iter().filter(|option| field.exact || !field.available.contains(option)) {
            let others = some.iter().filter(|(path, _)| *path != field.path).cloned();
            let switched = others.chain([(field.path.clone(), option.clone())]).collect();
            agree!(field.available.contains(option), is_possible(&switched), "whether {switched:?} is offered");
        }
    }
    Ok(count.is_err())
}

fn share_only_checked(start: &str, cases: u64) -> f64 {
    let count = std::cell::Cell::new(0);
    for_expressions(&['B'], cases, |rule, values, random| {
        count.set(count.get() + u32::from(accepts_as_the_evaluator(&format!("{start}{rule}"), values, random)?));
        Ok(())
    });
    f64::from(count.get()) / seeds(cases).count() as f64
}

#[test]
fn a_compiled_rule_accepts_exactly_what_the_evaluator_accepts() {
    assert!(share_only_checked("", 200) < 0.02);
}

#[test]
fn so_does_a_rule_that_is_only_checked() {
    assert!(share_only_checked("(note->pv:Size > 0 or true) and ", 60) > 0.9);
}
