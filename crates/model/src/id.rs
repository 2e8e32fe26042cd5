//! Typed indices.

/// Declares an index type for one kind of vector.
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name($visibility u32);

        impl $name {
            $visibility const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
