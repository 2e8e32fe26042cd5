//! Sorting in little code. The standard library's sorts take several kilobytes of wasm for each place that they are
//! used in, so they are kept for the few places where speed counts.

/// A stable merge sort.
pub trait MergeSort<T> {
    fn merge_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
    fn merge_sort(&mut self)
    where
        T: Ord;
}

impl<T> MergeSort<T> for [T] {
    fn merge_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        tiny_sort::stable::sort_by_key(self, key);
    }

    fn merge_sort(&mut self)
    where
        T: Ord,
    {
        tiny_sort::stable::sort(self);
    }
}
