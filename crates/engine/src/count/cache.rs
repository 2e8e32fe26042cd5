//! The counts of components, within a bounded memory.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// For each of the two generations.
const MOST_BYTES: usize = 100 << 20;

/// The table's share of an entry, at its emptiest, and the allocator's.
const BYTES_PER_ENTRY: usize = 140;

/// Once the recent counts fill their room, the older ones are dropped, except those that were used in the meantime.
#[derive(Default)]
pub(super) struct Cache {
    recent: FxHashMap<Box<[u8]>, BigUint>,
    older: FxHashMap<Box<[u8]>, BigUint>,
    recent_bytes: usize,
}

impl Cache {
    pub(super) fn get(&mut self, key: &[u8]) -> Option<&BigUint> {
        if let Some(count) = self.older.remove(key) {
            self.insert(key, count);
        }
        self.recent.get(key)
    }

    pub(super) fn insert(&mut self, key: &[u8], count: BigUint) {
        if self.recent_bytes > MOST_BYTES {
            self.older = std::mem::take(&mut self.recent);
            self.recent_bytes = 0;
        }
        self.recent_bytes += BYTES_PER_ENTRY + key.len() + (count.bits() / 8) as usize;
        self.recent.insert(key.into(), count);
    }
}
