//! The bases that a request can name, and one type for them all, so that each solver is compiled once for each field.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fields::Scalars;
use super::notation::outside_brackets;
use crate::bases::{
    Binomial, Chebyshev, Falling, Gegenbauer, GeneralizedLaguerre, Hermite, Jacobi, Legendre, Power, QFalling, Rising,
};
use crate::basis::Actions;
use crate::basis::actions::compatible_by_actions;
use crate::error::{Error, Result};
use crate::ore::Rule;
use crate::ore::Standard;
use crate::syntax::Kind;
use crate::{CompatibleBasis, Field, OreAlgebra, RationalFunction};

/// A built-in basis. As text and with serde it is its name for `--basis`, with its parameters after a colon.
///
/// # Example: name a basis with symbolic parameters
///
/// ```
/// use indicial::job::Basis;
///
/// assert_eq!("jacobi:a,1/2".parse::<Basis>()?, Basis::Jacobi("a".into(), "1/2".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the crate's basis of that name, with formulas for its parameters")]
pub enum Basis {
    Power,
    Falling,
    QFalling,
    Binomial,
    Rising,
    Chebyshev,
    Legendre,
    Hermite,
    Laguerre,
    GeneralizedLaguerre(String),
    Gegenbauer(String),
    Jacobi(String, String),
}

const WITHOUT_PARAMETERS: [Basis; 9] = [
    Basis::Power,
    Basis::Falling,
    Basis::QFalling,
    Basis::Binomial,
    Basis::Rising,
    Basis::Chebyshev,
    Basis::Legendre,
    Basis::Hermite,
    Basis::Laguerre,
];

impl Basis {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Power => "power",
            Self::Falling => "falling",
            Self::QFalling => "q-falling",
            Self::Binomial => "binomial",
            Self::Rising => "rising",
            Self::Chebyshev => "chebyshev",
            Self::Legendre => "legendre",
            Self::Hermite => "hermite",
            Self::Laguerre | Self::GeneralizedLaguerre(_) => "laguerre",
            Self::Gegenbauer(_) => "gegenbauer",
            Self::Jacobi(..) => "jacobi",
        }
    }

    /// Every form that the flag takes.
    pub(super) fn forms() -> impl Iterator<Item = &'static str> {
        WITHOUT_PARAMETERS.iter().map(Self::name).chain(["laguerre:A", "gegenbauer:A", "jacobi:A,B"])
    }

    pub(super) fn parameters(&self) -> Vec<&str> {
        match self {
            Self::GeneralizedLaguerre(a) | Self::Gegenbauer(a) => vec![a],
            Self::Jacobi(a, b) => vec![a, b],
            _ => Vec::new(),
        }
    }

    /// The one kind of equation that it serves, if there is only one.
    pub(super) fn kind(&self) -> Option<Kind> {
        match self {
            Self::Power => None,
            Self::Falling | Self::Binomial | Self::Rising => Some(Kind::Shift),
            Self::QFalling => Some(Kind::QShift),
            _ => Some(Kind::Differential),
        }
    }

    /// Whether it is a family of orthogonal polynomials.
    pub(super) fn is_classical(&self) -> bool {
        self.kind() == Some(Kind::Differential)
    }

    pub(super) fn usual<K: Field>(algebra: &Standard<K>) -> Self {
        if matches!(algebra, Standard::Shift(_)) { Self::Falling } else { Self::Power }
    }

    /// The basis for an algebra, with the values of its parameters.
    pub(super) fn chosen<K: Scalars>(&self, algebra: &Standard<K>, values: &[K::Element]) -> Result<ChosenBasis<K>> {
        let (k, value) = (algebra.field(), |i: usize| values[i].clone());
        Ok(match (algebra, self) {
            (Standard::Differential(d), Self::Power) => ChosenBasis::new(d, Power),
            (Standard::Differential(d), Self::Chebyshev) => ChosenBasis::new(d, Chebyshev),
            (Standard::Differential(d), Self::Legendre) => ChosenBasis::new(d, Legendre),
            (Standard::Differential(d), Self::Hermite) => ChosenBasis::new(d, Hermite),
            (Standard::Differential(d), Self::Laguerre) => ChosenBasis::new(d, GeneralizedLaguerre::new(k, k.zero())),
            (Standard::Differential(d), Self::GeneralizedLaguerre(_)) => {
                ChosenBasis::new(d, GeneralizedLaguerre::new(k, value(0)))
            }
            (Standard::Differential(d), Self::Gegenbauer(_)) => ChosenBasis::new(d, Gegenbauer::new(k, value(0))?),
            (Standard::Differential(d), Self::Jacobi(..)) => ChosenBasis::new(d, Jacobi::new(k, value(0), value(1))?),
            (Standard::Shift(s), Self::Falling) => ChosenBasis::new(s, Falling),
            (Standard::Shift(s), Self::Binomial) => ChosenBasis::new(s, Binomial),
            (Standard::Shift(s), Self::Rising) => ChosenBasis::new(s, Rising),
            (Standard::QShift(q), Self::Power) => ChosenBasis::new(q, Power),
            (Standard::QShift(q), Self::QFalling) => ChosenBasis::new(q, QFalling),
            _ => return Err(Error::invalid(format!("the {self} basis is not compatible with {}", algebra.symbol()))),
        })
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameters = self.parameters().join(",");
        write!(f, "{}{}{parameters}", self.name(), if parameters.is_empty() { "" } else { ":" })
    }
}

impl FromStr for Basis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, list) = text.split_once(':').map_or((text, None), |(name, list)| (name, Some(list)));
        let items = list.into_iter().flat_map(|list| list.split(outside_brackets(",")));
        let parameters: Vec<_> = items.map(|text| text.trim().to_owned()).collect();
        let basis = match (name, &parameters[..]) {
            _ if parameters.iter().any(String::is_empty) => None,
            (_, []) => WITHOUT_PARAMETERS.into_iter().find(|basis| basis.name() == name),
            ("laguerre", [a]) => Some(Self::GeneralizedLaguerre(a.clone())),
            ("gegenbauer", [a]) => Some(Self::Gegenbauer(a.clone())),
            ("jacobi", [a, b]) => Some(Self::Jacobi(a.clone(), b.clone())),
            _ => None,
        };
        basis.ok_or_else(|| {
            let own: Vec<_> = Self::forms().filter(|form| form.split(':').next() == Some(name)).collect();
            Error::invalid(match own[..] {
                [] => format!("the bases are {}", Self::forms().collect::<Vec<_>>().join(", ")),
                _ => format!("write this basis as {}", own.join(" or ")),
            })
        })
    }
}

impl From<Basis> for String {
    fn from(basis: Basis) -> Self {
        basis.to_string()
    }
}

impl TryFrom<String> for Basis {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

/// What a basis states for the algebra that it was chosen with.
#[derive(Clone)]
pub(super) struct ChosenBasis<K: Field> {
    element: Arc<dyn Fn(i64) -> Option<RationalFunction<K>> + Send + Sync>,
    actions: Actions<K>,
}

impl<K: Field> ChosenBasis<K> {
    fn new<A: OreAlgebra<Field = K>>(algebra: &A, basis: impl CompatibleBasis<A>) -> Self {
        let (actions, algebra) = (basis.actions(algebra), algebra.clone());
        Self { element: Arc::new(move |n| basis.element(&algebra, n)), actions }
    }

    fn element_in(&self, _: &K, n: i64) -> Option<RationalFunction<K>> {
        (self.element)(n)
    }

    fn actions_in(&self, _: Rule<'_, K>) -> Actions<K> {
        self.actions.clone()
    }
}

compatible_by_actions!([K: Field] ChosenBasis<K>, Standard<K>, K, KEEPS_CONTRACT);
