"""CP-SAT models of two families of products. Each function adds the rules of one, and returns its total price.

Options, prices and sizes come from the COOM file. This is no reader of COOM: it knows how these files are written.
"""

import re
from fractions import Fraction

from ortools.sat.python import cp_model


class Product:
    """A model with a literal for each option of each choice, and one for each slot that may be empty."""

    def __init__(self, text, decisions):
        self.text, self.decisions = text, decisions
        self.model = cp_model.CpModel()
        self.choices, self.slots, self.types = {}, {}, {}
        self.enumerations = {}
        for name, body in re.findall(r"enumeration (\w+) \{(.*?)\}", text, re.DOTALL):
            attributes = re.findall(r"attribute \S+ (?:/\S+ )?(\w+)", body)
            rows = re.findall(r"(\w+) = \((.*?)\)", body)
            self.enumerations[name] = {
                option: dict(zip(attributes, map(Fraction, values.split(",")))) for option, values in rows
            }

    def choice(self, path, enumeration, exists=1):
        options = {option: self.model.new_bool_var(f"{path}={option}") for option in self.enumerations[enumeration]}
        self.model.add(sum(options.values()) == exists)
        if path in self.decisions:
            self.model.add(options[self.decisions[path]] == 1)
        self.choices[path], self.types[path] = options, enumeration

    def collection(self, path, structure, exists=1):
        """The paths and presence of the slots of a collection `1..N`, which fill without gaps."""
        size = int(re.search(rf"1\.\.(\d+) {structure} ", self.text)[1])
        slots = [(f"{path}[{index}]", self.model.new_bool_var(f"{path}[{index}]")) for index in range(size)]
        self.model.add(slots[0][1] == exists)
        for (_, earlier), (_, later) in zip(slots, slots[1:]):
            self.model.add_implication(later, earlier)
        self.slots.update(slots)
        return slots

    def attribute(self, path, name, scale=1):
        """It is 0 where the choice is absent."""
        rows = self.enumerations[self.types[path]]
        return sum(int(rows[option][name] * scale) * literal for option, literal in self.choices[path].items())

    def total(self, paths, name):
        return sum(self.attribute(path, name) for path in paths)


def car(product):
    """A van with extras and packs, under limits on its weight, its CO2 and its price."""
    model, text, decisions = product.model, product.text, product.decisions
    for enumeration, path in re.findall(r"^  ([A-Z]\w*) (\w+)$", text, re.MULTILINE):
        product.choice(path, enumeration)

    def literals(condition):
        tests = re.findall(r"(\w+) (!?=) (\w+)", condition)
        return [product.choices[path][option] if sign == "=" else ~product.choices[path][option] for path, sign, option in tests]

    # A condition is a disjunction, and what it requires a conjunction.
    for condition, required in re.findall(r"condition (.*)\n\s*require (.*)", text):
        for literal in literals(condition):
            model.add_bool_and(literals(required)).only_enforce_if(literal)
    for excluded in re.findall(r"require !\((.*)\)", text):
        model.add_bool_or([~literal for literal in literals(excluded)])

    def attribute_sum(number, scale=1):
        formula = re.search(rf"imply {number}( = [a-z].*)", text)[1]
        terms = re.findall(r"([-+=]) ([a-z]\w*)\.(\w+)", formula)
        return sum((-1 if sign == "-" else 1) * product.attribute(path, name, scale) for sign, path, name in terms)

    weight, total = attribute_sum("kerbWeight"), attribute_sum("total")
    model.add(weight + decisions["payload"] <= int(re.search(r"payload <= (\d+)", text)[1]))
    # In thousandths of a gram. The figure is rounded to whole grams before it meets the limit.
    base, rate = re.search(r"\(kerbWeight - (\d+)\) \* ([\d.]+)", text).groups()
    co2 = attribute_sum("co2", 1000) + (weight - int(base)) * int(1000 * Fraction(rate))
    model.add(co2 < 1000 * decisions["maxCo2"] + 500).only_enforce_if(~product.choices["engine"]["Electric"])
    model.add(total <= decisions["budget"])
    return total


def plc(product):
    """Racks of cards that must provide the channels asked for, with some to spare."""
    model, decisions, attribute = product.model, product.decisions, product.attribute
    for path in ("spare", "cpu", "cabinet"):
        product.choice(path, path.capitalize())
    racks = product.collection("racks", "Rack")
    priced, all_cards = ["cpu", "cabinet"], []
    for rack, rack_exists in racks:
        chassis, supply = f"{rack}.chassis", f"{rack}.supply"
        product.choice(chassis, "Chassis", rack_exists)
        product.choice(supply, "Supply", rack_exists)
        cards = dict(product.collection(f"{rack}.cards", "Card", rack_exists))
        for card, exists in cards.items():
            product.choice(card, "Card", exists)
        model.add(sum(cards.values()) <= attribute(chassis, "slots"))
        model.add(product.total(cards, "current") <= attribute(supply, "current"))
        model.add(attribute(chassis, "width") <= attribute("cabinet", "width"))
        priced += [chassis, supply, *cards]
        all_cards += cards

    channels = {"di": "digitalIn", "dout": "digitalOut", "ai": "analogIn", "ao": "analogOut"}
    for name, asked in channels.items():
        model.add(100 * product.total(all_cards, name) >= decisions[asked] * (100 + attribute("spare", "percent")))
    model.add(attribute("cpu", "points") >= sum(decisions[asked] for asked in channels.values()))
    count = sum(exists for _, exists in racks)
    model.add(count <= attribute("cpu", "racks"))
    model.add(count <= attribute("cabinet", "rows"))
    link = int(re.search(r"(\d+) \* \(count\(racks\) - 1\)", product.text)[1])
    total = product.total(priced, "price") + link * (count - 1)
    model.add(total <= decisions["budget"])
    return total
