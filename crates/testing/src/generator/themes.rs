//! Models of a fixed outline with random rules: tiny processes, and nodes that refer to each other.

use coomkit_model::Dialect;

use crate::{Random, Sample};

const RELATIONS: &str = "before after meets met_by overlaps overlapped_by during includes starts started_by finishes \
                         finished_by equals not_co_existent_with succeeded_by";
const EXTENTS: &str = "FromStartToEnd FromStartToEnd FromStartToEnd AfterStart AfterEnd BeforeStart BeforeEnd Always";

/// Picks one of the alternatives in each `<a|b>`, the innermost first. `≤` and `≥` stand for themselves.
fn fill(template: &str, random: &mut Random) -> String {
    let mut text = template.to_owned();
    while let Some(open) = text.rfind('<') {
        let close = open + text[open..].find('>').unwrap();
        let choice = random.pick(&text[open + 1..close].split('|').collect::<Vec<_>>()).to_owned();
        text.replace_range(open..=close, &choice);
    }
    text.replace(" or ", " || ")
}

fn sample(declarations: &str, rules: &[String], random: &mut Random) -> Sample {
    let declarations = fill(declarations, random);
    let behaviors =
        (0..random.between(1, 5)).map(|_| format!("behavior {} }}\n", fill(&random.pick(rules), random))).collect();
    let dialect = random.pick(&[Dialect::Standard, Dialect::Suite]);
    Sample { dialect, ranged_declarations: declarations.clone(), declarations, behaviors, growth: 0 }
}

pub(super) fn process(random: &mut Random, has_objectives: bool) -> Sample {
    let any = |words: &str| format!("<{}>", words.split_whitespace().collect::<Vec<_>>().join("|"));
    let (relation, extent) = (format!("<a|b> {} <a|b|b>", any(RELATIONS)), any(EXTENTS));
    let parts = "<A a; B b|A a; 0..1 B b|0..1 A a; 0..1 B b|A a; 0..2 B b>";
    let resource = "resource <0-2 stock = 2|0-3 stock = 1|0-2 stock|1-3 stock = 2>";
    let (outline, owner) = match random.below(3) {
        0 => (
            format!("product {{ Whole whole; {resource} }}\nactivity Whole {{ {parts} }}\nbehavior {{ horizon 2 }}"),
            "Whole",
        ),
        _ => (format!("product {{ {parts}; {resource} }}\nbehavior {{ horizon <2|3> }}"), ""),
    };
    let mut rules = vec![
        format!("{owner} {{ require {relation}"),
        format!("{owner} {{ require <{relation} or {relation}|!({relation})|b is_absent or {relation}>"),
        format!("{owner} {{ condition <{relation}|b must_be_executed>; require a.<crew|start|duration> = <1|2>"),
        format!("{owner} {{ require <a.end ≤ b[0].start|a.start + 1 = b[0].start|sum(b.duration) ≥ 2>"),
        format!("A {{ <consume|consume|produce> <crew|1|2|crew - 2|duration> of root.stock {extent}"),
        "A { consume crew of root.stock } behavior B { consume <1|2> of root.stock".into(),
        format!("B {{ <|condition start ≥ 1;> <consume|produce> <1|2> of root.stock {extent}"),
        "A { require duration <= <1|2|floor(3 / crew)|ceil(end / crew)|(start + 1) / crew>|≥ 1>".into(),
        "B { require duration <= 1|= 2|≥ 1>".into(),
    ];
    if has_objectives {
        rules.push(format!("{owner} {{ <minimize|maximize> <a.end|max(a.end, b.end)|a.crew + a.duration>"));
    }
    sample(&format!("{outline}\nactivity A {{ num 1-2 crew }}\nactivity B {{}}\n"), &rules, random)
}

/// With sets of references, or with single ones alone.
pub(super) fn links(random: &mut Random, has_sets: bool) -> Sample {
    let next = if has_sets { "<0..2|1..2|0..3>" } else { "<0..1|0..1|1>" };
    let declarations = format!(
        "product {{ <2|1..2> Node nodes; 0..1 Shelf shelf; reference 0..1 Node head }}\n\
         structure Shelf {{ Node node }}\nstructure Node {{ num 0-1 weight; reference {next} Node next }}\n"
    );
    let rules = [
        "Node { require <acyclic|tree>(<next|next|next.next|next, next.next>)",
        "Node { condition <acyclic(next)|!tree(next)|next contains this|next.next>; require weight = <0|1>",
        "Node { require <count|sum|max|avg>(<next|next.next|reachable(next)|reachable(next).next>.weight) <≤ 1|≥ 1|= weight>",
        "Node { require <next|reachable(next)> contains root.<head|nodes[0]|shelf.node>",
        "Node { require next<.weight ≥ weight| != this| = root.head|.next != this>",
        "Node { exists other in next { require other.weight = <0|weight> && other != root.head }",
        "Node { require <parent.node|ancestor(Shelf).node|ancestor(product via <_|*|shelf._|*.node>).nodes[0]>.weight ≤ weight",
        "{ require <alldifferent(<all(Node).weight|nodes.next|head, nodes.next>)|!alldifferent(nodes.next, head)>",
        "{ require <sum|count|avg|min>(all(Node<| via nodes| via _._| via node>).weight) <= 1|≥ 1|≤ 1>",
        "{ require <all(Node).weight = head.weight|head = nodes[1]|head.next contains shelf.node|head>",
        "{ imply head<.weight = 1| = nodes[0]| = shelf.node>",
    ];
    sample(&declarations, &rules.map(String::from), random)
}

/// Sizes in steps, and the article numbers that are joined from them.
pub(super) fn articles(random: &mut Random) -> Sample {
    let declarations = "product { num <4-16 step 4|3-12 step 3|2-9 step 2> width; <1|0..1> Colour colour; <1..2|0..2> Slat slats }\n\
         structure Slat { num.# <0.5-2 step 0.5|1-2 step 0.5> depth }\n\
         enumeration Colour { attribute code; Red = (R); Sand = (SA); Öl = (OEL) }\n";
    let rules = [
        "{ require length(text(\"W-\", width, <colour|colour.code>)) <= 5|≥ 6|≤ 4|!= 5>",
        "{ require text(<width|width / 4|sum(slats.depth)>, \"x\", colour.code) <=|!=|!=> \"<4xR|1xSA|2xOEL|12xR|1.5xR>\"",
        "{ require <width|2 * width|mod(width, 3)> <≥|≤|=> <sum(slats.depth) * 4|length(colour.code) + 2|6|7.5>",
        "{ condition text(colour) = \"<Red|Öl>\" { require width in <4..8|(6, 12)> } else { require width ≥ 6 }",
        "{ forall s in slats { require <next|previous>(s).depth <≥|!=> s.depth<| + 0.5> }",
        "Slat { require text(depth) != \"<1|1.5|0.5>\" or root.width ≥ <5|8>",
    ];
    sample(declarations, &rules.map(String::from), random)
}
