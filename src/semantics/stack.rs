//! A stack whose copies share all but their tops, so that a checkpoint of a deep recursion is cheap.

use std::sync::Arc;

use rpds::VectorSync;

const CHUNK: usize = 256;

#[derive(Clone, Debug)]
pub struct Stack<T> {
    /// Persistent too, or each copy would grow with the depth.
    frozen: VectorSync<Arc<[T]>>,
    top: Vec<T>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { frozen: VectorSync::new_sync(), top: Vec::new() }
    }
}

impl<T: Clone> Stack<T> {
    pub fn len(&self) -> usize {
        self.frozen.len() * CHUNK + self.top.len()
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        // Only half is frozen, so that pushing and popping at the seam copies nothing.
        if self.top.len() == 2 * CHUNK {
            self.freeze();
        }
        self.top.push(item);
    }

    #[cold]
    fn freeze(&mut self) {
        self.frozen.push_back_mut(self.top.drain(..CHUNK).collect());
    }

    #[cold]
    fn thaw(&mut self) {
        self.top.extend_from_slice(self.frozen.last().map_or(&[], |chunk| chunk));
        self.frozen.drop_last_mut();
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.thaw();
        }
        self.top.pop()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        match index.checked_sub(self.frozen.len() * CHUNK) {
            Some(in_top) => self.top.get(in_top),
            None => self.frozen.get(index / CHUNK)?.get(index % CHUNK),
        }
    }

    pub fn set(&mut self, index: usize, item: T) {
        let frozen = self.frozen.len() * CHUNK;
        match self.frozen.get_mut(index / CHUNK) {
            Some(chunk) => Arc::make_mut(chunk)[index % CHUNK] = item,
            None => self.top[index - frozen] = item,
        }
    }

    /// The item with `depth` others above it.
    #[inline]
    pub fn peek(&self, depth: usize) -> Option<&T> {
        self.get(self.len().checked_sub(depth + 1)?)
    }

    pub fn top_down(&self) -> impl Iterator<Item = &T> {
        self.top.iter().rev().chain(self.frozen.iter().rev().flat_map(|chunk| chunk.iter().rev()))
    }

    /// The memory that this stack holds and `other` does not, given what each item keeps on the heap.
    pub fn bytes_beyond(&self, other: Option<&Self>, on_heap: impl Fn(&T) -> usize) -> usize {
        let is_own = |index: &usize| {
            let theirs = other.and_then(|other| other.frozen.get(*index));
            theirs.is_none_or(|theirs| !Arc::ptr_eq(&self.frozen[*index], theirs))
        };
        let chunks = (0..self.frozen.len()).rev().take_while(is_own).map(|index| &self.frozen[index]);
        let own = chunks.flat_map(|chunk| chunk.iter()).chain(&self.top);
        own.map(|item| size_of::<T>() + on_heap(item)).sum()
    }
}

impl<T: Clone + PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.top_down().eq(other.top_down())
    }
}

impl<T: Clone> Extend<T> for Stack<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_cheap_and_keeps_its_contents() {
        let mut stack = Stack::default();
        stack.extend(0..10_000u64);
        let copy = stack.clone();
        assert!(copy.bytes_beyond(Some(&stack), |_| 0) < 5_000);
        for expected in (0..10_000).rev() {
            assert_eq!(stack.peek(0), Some(&expected));
            assert_eq!(stack.pop(), Some(expected));
        }
        assert_eq!(stack.pop(), None);
        assert!(copy.top_down().copied().eq((0..10_000).rev()));
    }
}
