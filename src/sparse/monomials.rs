//! Monomials: all exponents in one word where they fit, and a word for each where they do not.
//!
//! Either way the last variable is the most significant one, so that comparing monomials compares numbers.

/// The monomials of a polynomial. They are wide only if one of them cannot be packed, so equal lists look alike.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Monomials {
    Packed(Vec<u64>),
    Wide(Vec<Wide>),
}

/// The exponents, from the last variable to the first.
pub(super) type Wide = Box<[u64]>;

/// A word that is divided evenly among the variables. The top bit of each part stays 0, and catches borrows.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) variables: usize,
    pub(super) width: usize,
    /// The greatest exponent.
    pub(super) capacity: u64,
    guards: u64,
}

impl Layout {
    #[inline]
    pub(super) fn of(variables: usize) -> Self {
        const FEW: [Layout; 33] = {
            let (mut layouts, mut variables) = ([Layout { variables: 0, width: 1, capacity: 0, guards: 0 }; 33], 1);
            while variables < layouts.len() {
                let (width, mut guards, mut i) = (64 / variables, 0, 1);
                while i <= variables {
                    (guards, i) = (guards | 1 << (i * width - 1), i + 1);
                }
                layouts[variables] = Layout { variables, width, capacity: (1 << (width - 1)) - 1, guards };
                variables += 1;
            }
            layouts
        };
        static LAYOUTS: [Layout; 33] = FEW;
        LAYOUTS.get(variables).copied().unwrap_or(Self { variables, width: 0, capacity: 0, guards: 0 })
    }

    #[inline]
    pub(super) fn exponent(self, monomial: u64, variable: usize) -> u64 {
        monomial >> (variable * self.width) & self.capacity
    }

    pub(super) fn pack(self, exponents: &[u64]) -> Option<u64> {
        let place = |word: u64, (i, &e): (usize, &u64)| (e <= self.capacity).then(|| word | e << (i * self.width));
        exponents.iter().enumerate().try_fold(0, place)
    }

    pub(super) fn unpack(self, monomial: u64) -> impl DoubleEndedIterator<Item = u64> {
        (0..self.variables).map(move |variable| self.exponent(monomial, variable))
    }

    /// Whether the sum of two packed monomials is one.
    #[inline]
    pub(super) fn fits(self, sum: u64) -> bool {
        sum & self.guards == 0
    }

    /// Ones in the parts where `a` has at least the exponent of `b`.
    #[inline]
    fn where_greater(self, a: u64, b: u64) -> u64 {
        let unborrowed = ((a | self.guards) - b) & self.guards;
        unborrowed - (unborrowed >> self.width.saturating_sub(1))
    }

    #[inline]
    pub(super) fn lcm(self, a: u64, b: u64) -> u64 {
        b ^ ((a ^ b) & self.where_greater(a, b))
    }

    #[inline]
    pub(super) fn gcd(self, a: u64, b: u64) -> u64 {
        a ^ ((a ^ b) & self.where_greater(a, b))
    }
}

/// What the algorithms that serve both forms need.
pub(super) trait Monomial: Clone + Ord {
    /// The caller has made sure that a packed product fits.
    fn times(&self, other: &Self) -> Self;
    fn over(&self, divisor: &Self, layout: Layout) -> Option<Self>;
    fn collect(list: Vec<Self>, layout: Layout) -> Monomials;
}

impl Monomial for u64 {
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn over(&self, divisor: &Self, layout: Layout) -> Option<Self> {
        (((self | layout.guards) - divisor) & layout.guards == layout.guards).then(|| self - divisor)
    }

    #[inline]
    fn collect(list: Vec<Self>, _: Layout) -> Monomials {
        Monomials::Packed(list)
    }
}

impl Monomial for Wide {
    fn times(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a.checked_add(*b).expect("an exponent fits in a word")).collect()
    }

    fn over(&self, divisor: &Self, _: Layout) -> Option<Self> {
        self.iter().zip(divisor).map(|(a, b)| a.checked_sub(*b)).collect()
    }

    fn collect(list: Vec<Self>, layout: Layout) -> Monomials {
        if list.iter().flatten().any(|&exponent| exponent > layout.capacity) {
            return Monomials::Wide(list);
        }
        let pack = |wide: &Wide| {
            wide.iter().skip(1).fold(wide.first().copied().unwrap_or(0), |word, e| word << layout.width | e)
        };
        Monomials::Packed(list.iter().map(pack).collect())
    }
}

impl Monomials {
    pub(super) fn widened(&self, layout: Layout) -> Vec<Wide> {
        match self {
            Self::Packed(list) => list.iter().map(|&monomial| layout.unpack(monomial).rev().collect()).collect(),
            Self::Wide(list) => list.clone(),
        }
    }
}
