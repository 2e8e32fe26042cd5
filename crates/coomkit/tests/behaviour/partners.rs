//! The partner units problem (Aschinger et al., 2011), whose rules lead through two references into a set of them.

use coomkit::{Configurator, Presence, Status};

use crate::{count_listed, try_load};

/// A unit takes two zones, two sensors and two partners. Each sensor lies between two zones, and the units of a
/// sensor and its zones are the same or partners.
fn partner_units(units: usize, zones: usize, sensors: &[[usize; 2]]) -> Configurator {
    let rule = |(sensor, zone): (usize, &usize)| {
        let (a, b) = (format!("zones[{zone}].unit"), format!("sensors[{sensor}].unit"));
        format!("require {a} = {b} || ({a}.partners contains {b} && {b}.partners contains {a})\n")
    };
    let rules: String = sensors
        .iter()
        .enumerate()
        .flat_map(|(sensor, zones)| zones.iter().map(move |zone| (sensor, zone)))
        .map(rule)
        .collect();
    let text = format!(
        "product {{ {units} Unit units; {zones} Zone zones; {} Sensor sensors }}
         structure Unit {{ reference 0..2 Zone zones; reference 0..2 Sensor sensors; reference 0..2 Unit partners }}
         structure Zone {{ reference Unit unit }}
         structure Sensor {{ reference Unit unit }}
         behavior Zone {{ require unit.zones contains this }}
         behavior Sensor {{ require unit.sensors contains this }}
         behavior Unit {{ require zones.unit = this; require sensors.unit = this; require partners != this }}
         behavior {{ {rules} }}",
        sensors.len()
    );
    try_load("partners.model", &text).unwrap().configure()
}

/// Two rows of zones, with a sensor between any two neighbours.
fn two_rows(length: usize) -> Vec<[usize; 2]> {
    let along = (0..2 * length).filter(|zone| zone % length + 1 < length).map(|zone| [zone, zone + 1]);
    along.chain((0..length).map(|zone| [zone, zone + length])).collect()
}

#[test]
fn ten_sensors_fill_five_units() {
    let mut product = partner_units(5, 8, &two_rows(4));
    assert!(product.view().unwrap().fields.iter().all(|field| field.exact));
    assert_eq!(product.field("units[3].sensors[1]").unwrap().presence, Presence::Required);
    assert_eq!(product.field("units[3].partners[0]").unwrap().presence, Presence::Required);
    assert_eq!(product.field("units[3].zones[1]").unwrap().presence, Presence::Optional);
    assert_eq!(product.field("zones[7].unit").unwrap().available.len(), 5);
    assert!(product.statistics().conflicts < 10_000, "{:?}", product.statistics());
}

#[test]
fn twenty_eight_sensors_need_fourteen_units() {
    let mut product = partner_units(13, 20, &two_rows(10));
    assert_eq!(product.complete_reporting(&mut |_| {}).unwrap().status, Status::Impossible);
    assert_eq!(product.statistics().conflicts, 0);
    assert_eq!(partner_units(14, 20, &two_rows(10)).complete_reporting(&mut |_| {}).unwrap().status, Status::Possible);
}

/// Without the symmetry of the units, it would take dozens of hard searches to show all their values.
#[test]
fn interchangeable_units_are_solved_once() {
    let mut product = partner_units(8, 12, &two_rows(6));
    assert!(product.view().unwrap().fields.iter().all(|field| field.exact));
    for unit in 0..8 {
        assert_eq!(product.field(&format!("units[{unit}].partners[0]")).unwrap().presence, Presence::Required);
        assert_eq!(product.field(&format!("units[{unit}].partners[0]")).unwrap().available.len(), 7);
        assert_eq!(product.field(&format!("units[{unit}].sensors[1]")).unwrap().available.len(), 16);
    }
    assert!(product.statistics().symmetries >= 7, "{:?}", product.statistics());
}

/// Of three units, each can be a partner of both others, so a link that is not needed is free in either direction.
#[test]
fn small_plants_are_counted_and_listed_as_by_brute_force() {
    let sensors = [[0, 1], [1, 2], [2, 3]];
    let mut expected = 0;
    for number in 0..3_usize.pow(7) {
        let units: Vec<_> = (0..7).map(|place| number / 3_usize.pow(place) % 3).collect();
        let (of_zones, of_sensors) = units.split_at(4);
        let fits = |placed: &[usize]| (0..3).all(|unit| placed.iter().filter(|&&at| at == unit).count() <= 2);
        let links = |a, b| {
            sensors.iter().zip(of_sensors).any(|(zones, &at)| at == a && zones.iter().any(|&zone| of_zones[zone] == b))
        };
        let spare = [(0, 1), (0, 2), (1, 2)].into_iter().filter(|&(a, b)| !links(a, b) && !links(b, a)).count();
        expected += if fits(of_zones) && fits(of_sensors) { 4_usize.pow(spare as u32) } else { 0 };
    }
    let mut product = partner_units(3, 4, &sensors);
    assert_eq!(product.count().unwrap(), expected.into());
    assert_eq!(count_listed(&mut product), expected);
}
