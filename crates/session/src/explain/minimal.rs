//! Shrinks a set that has some property to one in which every member is needed.

use crate::halt::Halt;

/// Tries to do without `chunk` members at a time, then half as many, down to one. `suffices` gives a subset that has
/// the property, in the same order, if the set does. The property must hold for every superset of such a set.
pub(super) fn minimal<T: Clone + PartialEq>(
    mut members: Vec<T>,
    mut chunk: usize,
    mut suffices: impl FnMut(&[T]) -> Result<Option<Vec<T>>, Halt>,
) -> Result<Vec<T>, Halt> {
    loop {
        chunk = chunk.min(members.len() / 2).max(1);
        let mut next = 0;
        while next < members.len() {
            let end = members.len().min(next + chunk);
            match suffices(&[&members[..next], &members[end..]].concat())? {
                Some(fewer) => {
                    let mut rest = fewer.iter().peekable();
                    next = members[..next].iter().filter(|member| rest.next_if_eq(member).is_some()).count();
                    members = fewer;
                }
                None => next = end,
            }
        }
        if chunk == 1 {
            return Ok(members);
        }
        chunk /= 2;
    }
}
