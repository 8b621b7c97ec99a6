//! The parts of a report. Nothing large is turned into text until it is written.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use crate::control::{checkpoint, parallel};
use crate::field::Field;

/// Texts that are produced one by one.
#[derive(Clone)]
pub(crate) struct Pieces {
    pub(crate) count: usize,
    pub(crate) piece: Arc<dyn Fn(usize) -> String + Send + Sync>,
}

impl Pieces {
    pub(crate) fn new(count: usize, piece: impl Fn(usize) -> String + Send + Sync + 'static) -> Self {
        Self { count, piece: Arc::new(piece) }
    }

    pub(crate) fn one(text: impl Fn() -> String + Send + Sync + 'static) -> Self {
        Self::new(1, move |_| text())
    }

    pub(crate) fn elements<K: Field>(k: &K, elements: impl Into<Arc<Vec<K::Element>>>) -> Self {
        let (k, elements) = (k.clone(), elements.into());
        Self::new(elements.len(), move |i| k.format(&elements[i]))
    }

    /// The same number of texts, each made from its position and the text here.
    pub(crate) fn map(&self, f: impl Fn(usize, String) -> String + Send + Sync + 'static) -> Self {
        let piece = self.piece.clone();
        Self::new(self.count, move |i| f(i, piece(i)))
    }

    /// The texts in order. Once they prove large, several are produced side by side.
    pub(super) fn texts(&self) -> impl Iterator<Item = String> {
        const LARGE: usize = 2_000;
        const BYTES_AT_A_TIME: usize = 2 << 20;
        let (mut done, mut batch) = (0, 1);
        let next_batch = move || {
            checkpoint();
            let texts = parallel::map(true, (done..self.count.min(done + batch)).collect(), &*self.piece);
            let longest = texts.iter().map(String::len).max()?;
            done += texts.len();
            batch = if longest < LARGE { 1 } else { (BYTES_AT_A_TIME / longest).clamp(2, 256) };
            Some(texts)
        };
        std::iter::from_fn(next_batch).flatten()
    }
}

impl From<String> for Pieces {
    fn from(text: String) -> Self {
        Self::one(move || text.clone())
    }
}

/// The nonzero pieces, joined with their signs.
impl std::fmt::Display for Pieces {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut terms = self.texts().filter(|term| term != "0");
        f.write_str(terms.next().as_deref().unwrap_or("0"))?;
        terms.try_for_each(|term| match term.strip_prefix('-') {
            Some(magnitude) => write!(f, " - {magnitude}"),
            None => write!(f, " + {term}"),
        })
    }
}

/// A value that is computed when it is first needed. If that is stopped, the next reader starts again.
pub(crate) struct Later<T> {
    value: Arc<OnceLock<T>>,
    compute: Arc<dyn Fn() -> T + Send + Sync>,
}

impl<T> Clone for Later<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), compute: self.compute.clone() }
    }
}

impl<T> Later<T> {
    pub(crate) fn new(compute: impl Fn() -> T + Send + Sync + 'static) -> Self {
        Self { value: Arc::default(), compute: Arc::new(compute) }
    }

    /// No lock is held while it computes, since a waiting worker may take up a task that needs the same value.
    pub(crate) fn get(&self) -> &T {
        self.value.get().unwrap_or_else(|| {
            let value = (self.compute)();
            self.value.get_or_init(|| value)
        })
    }
}

pub(crate) type Keys = Vec<(Cow<'static, str>, Json)>;

#[derive(Clone)]
pub(crate) enum Json {
    Null,
    Bool(bool),
    Integer(BigInt),
    Text(String),
    /// One string: the sum of the pieces.
    Sum(Pieces),
    /// A list of strings.
    Strings(Pieces),
    /// A list whose items are made one by one, as they are written.
    Items(usize, Arc<dyn Fn(usize) -> Self + Send + Sync>),
    List(Vec<Self>),
    Object(Keys),
    Later(Later<Self>),
}

impl Json {
    pub(crate) fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(T::into).collect())
    }

    pub(crate) fn object(entries: impl Into<Vec<(&'static str, Self)>>) -> Self {
        Self::Object(entries.into().into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    /// The object with the key `field` too, if the item that it describes needs an algebraic number.
    pub(crate) fn with_field(mut self, field: Option<Self>) -> Self {
        if let (Self::Object(keys), Some(field)) = (&mut self, field) {
            keys.push(("field".into(), field));
        }
        self
    }

    pub(super) fn settle(&self) {
        match self {
            Self::List(items) => items.iter().for_each(Self::settle),
            Self::Object(keys) => keys.iter().for_each(|(_, value)| value.settle()),
            Self::Later(value) => value.get().settle(),
            _ => {}
        }
    }
}

macro_rules! json_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Json {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
json_from!(bool => Bool, i64 => Integer, usize => Integer, BigInt => Integer, String => Text, &str => Text, Pieces => Sum);

impl<T: Into<Self>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}

/// A part of the text. In prose, formulas stand between dollar signs.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Line {
    Heading(String),
    Prose(String),
    /// Prose, then the sum of the pieces, then prose.
    Formula(String, Pieces, String),
    /// Prose, then a formula as text and as LaTeX, then prose.
    Typeset(String, [Later<String>; 2], String),
    /// One formula a line.
    Rows(Pieces),
    #[serde(rename = "lines")]
    Later(Later<Vec<Line>>),
}
