//! Random priced products: a total under a budget, over catalogues, extras or repeated parts.

use coomkit_model::Dialect;

use crate::{Random, Sample};

/// What one kind of product adds to the total and the budget that all have.
struct Product {
    fields: String,
    types: String,
    price: String,
    rules: Vec<String>,
}

struct Generator<'g> {
    random: &'g mut Random,
    /// 1 for a product that brute force can list. Prices, options and slots grow with it.
    scale: i64,
}

/// With a `scale` of 1 it has some thousand candidate configurations, and with 3 far too many to list.
pub fn shop(random: &mut Random, scale: i64) -> Sample {
    let kinds = [Generator::racks, Generator::wall, Generator::catalogues, Generator::extras, Generator::positions];
    let kind = random.pick(&kinds);
    let Product { fields, types, price, rules } = kind(&mut Generator { random, scale });
    let (most, budget) = (11 * scale * scale * scale, random.between(3, 7) * scale * scale);
    let total = if scale > 1 && random.percent(50) { String::new() } else { format!("0-{most} ") };
    let declarations = format!(
        "product {{ {fields}; num {budget}-{} budget; num {total}total }}\n{types}behavior {{ imply total = {price} }}\n",
        budget + 3 * scale * scale * scale - 1,
    );
    let rules = rules.into_iter().filter(|_| random.percent(85)).chain(["behavior { require total <= budget }".into()]);
    let behaviors = rules.map(|rule| rule + "\n").collect();
    Sample { dialect: Dialect::Standard, ranged_declarations: declarations.clone(), declarations, behaviors, growth: 0 }
}

fn rule(statement: &str) -> String {
    format!("behavior {{ {statement} }}")
}

impl Generator<'_> {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.random.between(low, high)
    }

    /// The options are the name and a number. Each attribute has a name, and a range that is multiplied by a step.
    fn enumeration(&mut self, name: &str, options: i64, attributes: &[(&str, i64, i64, i64)]) -> String {
        let declared: String = attributes.iter().map(|attribute| format!("attribute num {}; ", attribute.0)).collect();
        let options = (0..options).map(|option| {
            let values = attributes.iter().map(|&(_, low, high, step)| (step * self.between(low, high)).to_string());
            format!("{name}{option} = ({})", values.collect::<Vec<_>>().join(", "))
        });
        format!("enumeration {name} {{ {declared}{} }}\n", options.collect::<Vec<_>>().join("; "))
    }

    /// Cards that must cover a need, in one rack or several, each with a supply.
    fn racks(&mut self) -> Product {
        let scale = self.scale;
        let racks = if scale > 1 { format!("1..{}", self.between(1, scale)) } else { "1..1".into() };
        let types = format!("structure Rack {{ Supply supply; {}..{} Card cards }}\n", self.between(0, 1), 2 + scale)
            + &self.enumeration(
                "Card",
                2 + scale,
                &[("ports", 0, 2 * scale, 2), ("draw", 1, 3, 1), ("price", 1, 3 * scale, 1)],
            )
            + &self.enumeration("Supply", 2, &[("power", 3, 4 + 2 * scale, 1), ("price", 0, 2 * scale, 1)]);
        let need = self.between(1, 3 * scale);
        Product {
            fields: format!("{racks} Rack racks; num {need}-{} need", need + scale * scale),
            types,
            price: "sum(racks.cards.price) + sum(racks.supply.price) + count(racks) - 1".into(),
            rules: vec![
                rule("require sum(racks.cards.ports) >= need"),
                "behavior Rack { require sum(cards.draw) <= supply.power }".into(),
                format!("behavior Rack {{ condition supply = Supply0; require count(cards) <= {} }}", 1 + scale),
            ],
        }
    }

    /// Units that fill a wall, at a price that depends on their front. One rule tells the slots apart.
    fn wall(&mut self) -> Product {
        let scale = self.scale;
        let types = self.enumeration("Unit", 2 + scale, &[("width", 1, 2 + scale, 3), ("price", 1, 2 * scale, 1)])
            + &self.enumeration("Front", 1 + scale.min(2), &[("factor", 1, 2, 1)]);
        let wall = self.between(6, 9 * scale + 3);
        let mut rules = vec![rule(&format!("require sum(units.width) + filler = {wall}"))];
        if self.random.percent(50) {
            rules.push(rule("combinations (units[0], units[1]); forbid (Unit0, (Unit0, Unit1))"));
            rules.push(rule("require units[last] != Unit2"));
        }
        let fields = format!("1..{} Unit units; Front front; num 0-1 filler", 1 + 2 * scale);
        Product { fields, types, price: "sum(units.price) * front.factor".into(), rules }
    }

    /// Two catalogues whose articles must fit each other.
    fn catalogues(&mut self) -> Product {
        let (scale, count) = (self.scale, 3 + 2 * self.scale.pow(3));
        let attributes = [("socket", 0, scale, 1), ("size", 1, 4 * scale, 1), ("price", 1, 4 * scale * scale, 1)];
        let types = self.enumeration("Chip", count, &attributes) + &self.enumeration("Board", count + 1, &attributes);
        let rows: String = (0..count)
            .map(|at| format!("allow (Chip{at}, Board{}, {}); ", self.between(0, count), at % 2 == 0))
            .collect();
        let last = match self.between(0, 3) {
            0 => rule(&format!("combinations (chip, board, boxed); {rows}")),
            1 => rule("condition boxed = true; require chip.size / board.size <= 0.75"),
            2 => rule(&format!("require sqrt(chip.size) * quantity >= {}", self.between(1, 2 * scale))),
            _ => rule(&format!("require chip.size * quantity >= {}", self.between(1, 4 * scale))),
        };
        Product {
            fields: format!(
                "Chip chip; {}..1 Board board; bool boxed; num 1-{} quantity",
                self.between(0, 1),
                1 + scale
            ),
            types,
            price: "chip.price * quantity + sum(board.price)".into(),
            rules: vec![rule("require chip.socket = board.socket"), rule("require chip.size <= board.size"), last],
        }
    }

    /// Yes/no extras that need or exclude each other, a pack that saves on two of them, and a weight limit.
    fn extras(&mut self) -> Product {
        let (scale, count) = (self.scale, 1 + 5 * self.scale);
        let mut types = format!("enumeration Pack {{ attribute num saving; No = (0); Yes = ({scale}) }}\n");
        let mut rules = vec![rule("condition pack = Yes; require extra0 = Yes && extra1 = Yes")];
        for at in 0..count {
            let (price, weight) = (self.between(1, 3 * scale), self.between(0, 4));
            types += &format!(
                "enumeration Extra{at} {{ attribute num price; attribute num kg; No = (0, 0); Yes = ({price}, {weight}) }}\n"
            );
            let (other, value) = (self.between(0, count - 1), self.random.pick(&["Yes", "No"]));
            rules.extend(
                self.random
                    .percent(50)
                    .then(|| rule(&format!("condition extra{at} = Yes; require extra{other} = {value}"))),
            );
        }
        let sum =
            |attribute: &str| (0..count).map(|at| format!("extra{at}.{attribute}")).collect::<Vec<_>>().join(" + ");
        rules.push(rule(&format!(
            "require {} {} {}",
            sum("kg"),
            self.random.pick(&["<=", ">="]),
            self.between(2, count)
        )));
        let fields: String = (0..count).map(|at| format!("Extra{at} extra{at}; ")).collect();
        Product { fields: fields + "Pack pack", types, price: sum("price") + " - pack.saving", rules }
    }

    /// An order of positions that are made to measure, with a discount for several.
    fn positions(&mut self) -> Product {
        let scale = self.scale;
        let types =
            format!("structure Position {{ Cloth cloth; num 1-{} width; 0..1 Cloth lining }}\n", 2 * scale * scale)
                + &self.enumeration("Cloth", 1 + scale, &[("rate", 1, 3, 1), ("widest", 1, 2 * scale * scale, 1)]);
        let discount = format!("({} - max(0, count(positions) - 1))", 9 + scale);
        Product {
            fields: format!("1..{} Position positions", 1 + scale),
            types,
            price: format!(
                "(sum(positions.width) + sum(positions.cloth.rate) + sum(positions.lining.rate)) * {discount} / {}",
                9 + scale
            ),
            rules: vec![
                "behavior Position { require width <= cloth.widest }".into(),
                "behavior Position { condition count(lining) = 1; require width * lining.rate >= 2 }".into(),
                rule(&format!("require sum(positions.width) >= {}", self.between(1, 3 * scale))),
            ],
        }
    }
}
