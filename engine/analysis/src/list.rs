//! A persistent list: the contexts of a proof's obligations share all that they have in common.

use std::sync::Arc;

pub(crate) struct List<T>(Option<Arc<Link<T>>>);

struct Link<T> {
    item: T,
    earlier: List<T>,
}

impl<T> List<T> {
    pub(crate) fn push(&mut self, item: T) {
        *self = List(Some(Arc::new(Link { item, earlier: std::mem::take(self) })));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn newest_first(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |link| link.earlier.0.as_deref()).map(|l| &l.item)
    }

    pub(crate) fn oldest_first(&self) -> impl Iterator<Item = &T> {
        self.newest_first().collect::<Vec<_>>().into_iter().rev()
    }
}

impl<T: Clone> List<T> {
    pub(crate) fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        let mut kept = List::default();
        self.oldest_first().filter(|item| keep(item)).for_each(|item| kept.push(item.clone()));
        *self = kept;
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List(None)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        List(self.0.clone())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.newest_first().eq(other.newest_first())
    }
}

impl<T: Eq> Eq for List<T> {}

/// A loop, because the derived drop would recurse once for each item.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Arc::into_inner) {
            self.0 = link.earlier.0.take();
        }
    }
}
