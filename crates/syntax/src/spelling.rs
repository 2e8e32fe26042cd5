//! "Did you mean": the nearest of some names to a misspelt one.

/// Longer names are not compared, which bounds the cost of one comparison.
const MAX_LENGTH: usize = 64;

/// The first candidate among those with the fewest edits, if they are few for the length. Letter case is free.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    if name.is_empty() || name.len() > MAX_LENGTH {
        return None;
    }
    let mut allowed = name.len().div_ceil(3).min(3).min(name.len() - 1);
    let mut best = None;
    for candidate in candidates {
        if candidate == name || candidate.len().abs_diff(name.len()) > allowed {
            continue;
        }
        if let Some(edits) = edits(name.as_bytes(), candidate.as_bytes(), allowed) {
            best = Some(candidate);
            let Some(fewer) = edits.checked_sub(1) else { break };
            allowed = fewer;
        }
    }
    best
}

/// The optimal string alignment distance, unless it is more than allowed.
fn edits(name: &[u8], candidate: &[u8], allowed: usize) -> Option<usize> {
    let same = |i: usize, j: usize| candidate[i].eq_ignore_ascii_case(&name[j]);
    let mut rows = [std::array::from_fn::<u8, { MAX_LENGTH + 1 }, _>(|j| j as u8); 3];
    for i in 0..candidate.len() {
        let (older, last, next) = ((i + 2) % 3, i % 3, (i + 1) % 3);
        rows[next][0] = i as u8 + 1;
        for j in 0..name.len() {
            let mut cost = (rows[last][j] + u8::from(!same(i, j))).min(rows[last][j + 1].min(rows[next][j]) + 1);
            if i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j) {
                cost = cost.min(rows[older][j - 1] + 1);
            }
            rows[next][j + 1] = cost;
        }
        if rows[next][..=name.len()].iter().all(|&cost| usize::from(cost) > allowed) {
            return None;
        }
    }
    Some(usize::from(rows[candidate.len() % 3][name.len()])).filter(|&edits| edits <= allowed)
}
