% The valid instantiations of a formal configuration model, one for each answer set.
% README.md describes the facts that it reads.

#defined part/1. #defined attribute/1. #defined parent/2. #defined domain/2.
#defined scope/2. #defined relation/3. #defined cardinality/2. #defined group/2.

% The included objects form a subtree with the root, and a part brings its attributes.
% `include` and `value` facts are a partial instantiation, which these rules extend.

include("root").
{ include(Part) } :- part(Part).
include(Attribute) :- attribute(Attribute), parent(Attribute, Parent), include(Parent).
:- include(Object), parent(Object, Parent), not include(Parent).
:- include(Object), Object != "root", not part(Object), not attribute(Object).

% Just the included attributes have a value: one, from their domain.

1 { value(Attribute, Value) : domain(Attribute, Value) } 1 :- attribute(Attribute), include(Attribute).
:- value(Attribute, _), not include(Attribute).
:- value(Attribute, Value), not domain(Attribute, Value).

% What a cell asks of the object in its column. A spelling of "undefined" that is in the domain is an ordinary value.

spells_undefined("undefined"; undefined).

cell(Table, Row, Object, Value) :- relation(Table, (Column, Row), Value), scope(Table, (Column, Object)).
means_absent(Object, Value) :- cell(_, _, Object, Value), spells_undefined(Value), not domain(Object, Value).

agrees(Object, Value) :- means_absent(Object, Value), not include(Object).
agrees(Object, Value) :- value(Object, Value), domain(Object, Value).
agrees(Object, Value) :- cell(_, _, Object, Value), not attribute(Object), not spells_undefined(Value), include(Object).

% A table needs a tuple whose cells all agree, so one without tuples cannot be satisfied.

tuple(Table, Row) :- relation(Table, (_, Row), _).
matched(Table) :- tuple(Table, Row), agrees(Object, Value) : cell(Table, Row, Object, Value).
:- scope(Table, _), not matched(Table).

% Where its reference object is included, a group has one of its sizes, so one without sizes cannot be satisfied.

counted(Group) :- cardinality(Group, _).
counted(Group) :- group(Group, _).
sized(Group) :- cardinality(Group, Size), Size { include(Part) : group(Group, Part) } Size.
:- counted((Reference, Name)), include(Reference), not sized((Reference, Name)).

#show include/1.
#show value/2.
