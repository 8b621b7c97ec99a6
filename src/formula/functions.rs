//! The constants, functions and binders that formulas are made of, and their names.

/// A constant with a name.
///
/// # Example: square the imaginary unit
///
/// ```
/// use indicial::formula::{Constant, Formula};
///
/// assert_eq!(Formula::from(Constant::I).pow(2), Formula::from(-1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Constant {
    /// The imaginary unit.
    I,
    /// The base of the natural logarithm.
    E,
    /// π.
    Pi,
    /// Euler's constant γ.
    EulerGamma,
    /// Catalan's constant.
    Catalan,
    /// The end of an infinite range.
    Infinity,
    /// The value at a pole, such as `1/0` or `(-1)!`. Its reciprocal is 0.
    Pole,
    /// What has no value, such as `0/0`.
    Undefined,
}

/// Each constant with its name for SymPy, in text and in LaTeX.
pub(super) const CONSTANTS: [(Constant, [&str; 3]); 8] = [
    (Constant::I, ["I", "I", "i"]),
    (Constant::E, ["E", "exp(1)", "e"]),
    (Constant::Pi, ["pi", "pi", r"\pi"]),
    (Constant::EulerGamma, ["EulerGamma", "EulerGamma", r"\gamma"]),
    (Constant::Catalan, ["Catalan", "Catalan", "G"]),
    (Constant::Infinity, ["oo", "infinity", r"\infty"]),
    (Constant::Pole, ["zoo", "zoo", r"\tilde{\infty}"]),
    (Constant::Undefined, ["nan", "nan", r"\mathrm{undefined}"]),
];

macro_rules! functions {
    ($($name:ident($arity:literal) = $sympy:literal, $text:literal, $latex:literal, $about:literal;)*) => {
        /// A function that a formula can call. Square roots and the exponential function are powers.
        ///
        /// # Example: build a binomial coefficient
        ///
        /// ```
        /// use indicial::formula::{Formula, Function};
        ///
        /// let n = Formula::symbol("n");
        /// assert_eq!(Formula::call(Function::Binomial, [&n * 2, n])?.at("n", 3), Formula::from(20));
        /// # Ok::<(), indicial::Error>(())
        /// ```
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = $about] $name,)*
            /// `pFq` with this many upper parameters. The lower ones and the argument follow them.
            Hyper(usize),
            /// An integer `n` and then `m` branches: the value is that of the branch `n mod m`.
            Cases,
            /// A function of which only the name is known.
            Named(String),
        }

        /// Each function with a fixed number of arguments, that number, and its name for SymPy, in text and in LaTeX.
        pub(super) const FUNCTIONS: &[(Function, usize, [&str; 3])] =
            &[$((Function::$name, $arity, [$sympy, $text, $latex]),)*];
    };
}

functions! {
    Factorial(1) = "factorial", "factorial", "", "`n!`.";
    Gamma(1) = "gamma", "gamma", r"\Gamma", "`Γ(z)`.";
    Binomial(2) = "binomial", "binomial", "", "`a·(a - 1)·…/n!` for the arguments `a, n`, and 0 for a negative `n`.";
    Rising(2) = "RisingFactorial", "rf", "", "`a·(a + 1)·…` with `n` factors, for the arguments `a, n`.";
    QPochhammer(3) = "qpochhammer", "qpochhammer", "", "`(1 - a)·(1 - a·q)·…` for the arguments `a, q, n`; `n` may be infinite.";
    QBinomial(3) = "qbinomial", "qbinomial", "", "The Gaussian binomial coefficient, for the arguments `n, k, q`.";
    Harmonic(2) = "harmonic", "harmonic", "H", "`1 + 1/2^s + … + 1/n^s`, for the arguments `n, s`.";
    Fibonacci(1) = "fibonacci", "fibonacci", "F", "The Fibonacci numbers.";
    Lucas(1) = "lucas", "lucas", "L", "The Lucas numbers.";
    ChebyshevT(2) = "chebyshevt", "chebyshevt", "T", "`T_n(x)`, for the arguments `n, x`.";
    ChebyshevU(2) = "chebyshevu", "chebyshevu", "U", "`U_n(x)`, for the arguments `n, x`.";
    Zeta(1) = "zeta", "zeta", r"\zeta", "Riemann's `ζ(s)`.";
    Polygamma(2) = "polygamma", "polygamma", r"\psi", "The `n`-th derivative of `Γ'/Γ`, for the arguments `n, z`.";
    Log(1) = "log", "log", r"\log", "The natural logarithm.";
    Cos(1) = "cos", "cos", r"\cos", "The cosine.";
    Sin(1) = "sin", "sin", r"\sin", "The sine.";
    Tan(1) = "tan", "tan", r"\tan", "The tangent.";
    Cosh(1) = "cosh", "cosh", r"\cosh", "The hyperbolic cosine.";
    Sinh(1) = "sinh", "sinh", r"\sinh", "The hyperbolic sine.";
    Tanh(1) = "tanh", "tanh", r"\tanh", "The hyperbolic tangent.";
    Acos(1) = "acos", "acos", r"\arccos", "The inverse cosine.";
    Asin(1) = "asin", "asin", r"\arcsin", "The inverse sine.";
    Atan(1) = "atan", "atan", r"\arctan", "The inverse tangent.";
    Acosh(1) = "acosh", "acosh", r"\operatorname{arcosh}", "The inverse hyperbolic cosine.";
    Asinh(1) = "asinh", "asinh", r"\operatorname{arsinh}", "The inverse hyperbolic sine.";
    Atanh(1) = "atanh", "atanh", r"\operatorname{artanh}", "The inverse hyperbolic tangent.";
    Erf(1) = "erf", "erf", r"\operatorname{erf}", "The error function.";
    Erfi(1) = "erfi", "erfi", r"\operatorname{erfi}", "The imaginary error function.";
    Ei(1) = "Ei", "Ei", r"\operatorname{Ei}", "The exponential integral.";
    AiryAi(1) = "airyai", "Ai", r"\operatorname{Ai}", "Airy's function Ai.";
    AiryBi(1) = "airybi", "Bi", r"\operatorname{Bi}", "Airy's function Bi.";
    AiryAiPrime(1) = "airyaiprime", "Ai'", r"\operatorname{Ai}'", "The derivative of Ai.";
    AiryBiPrime(1) = "airybiprime", "Bi'", r"\operatorname{Bi}'", "The derivative of Bi.";
    BesselJ(2) = "besselj", "J", "J", "`J_ν(x)`, for the arguments `ν, x`.";
    BesselY(2) = "bessely", "Y", "Y", "`Y_ν(x)`, for the arguments `ν, x`.";
    BesselI(2) = "besseli", "I", "I", "`I_ν(x)`, for the arguments `ν, x`.";
    BesselK(2) = "besselk", "K", "K", "`K_ν(x)`, for the arguments `ν, x`.";
    Floor(1) = "floor", "floor", "", "The greatest integer not above the argument.";
    Ceiling(1) = "ceiling", "ceiling", "", "The least integer not below the argument.";
    Abs(1) = "Abs", "abs", "", "The absolute value.";
    Sign(1) = "sign", "sign", r"\operatorname{sgn}", "The sign.";
    Mod(2) = "Mod", "mod", r"\operatorname{mod}", "`a - b·floor(a/b)`, for the arguments `a, b`.";
    Min(2) = "Min", "min", r"\min", "The lesser of two numbers.";
    Max(2) = "Max", "max", r"\max", "The greater of two numbers.";
    Legendre(2) = "legendre", "legendre", "P", "`P_n(x)`, for the arguments `n, x`.";
    Hermite(2) = "hermite", "hermite", "H", "`H_n(x)`, for the weight `exp(-x²)`.";
    HermiteProb(2) = "hermite_prob", "hermite_prob", r"\mathit{He}", "`He_n(x)`, for the weight `exp(-x²/2)`.";
    Laguerre(2) = "laguerre", "laguerre", "L", "`L_n(x)`.";
    AssocLaguerre(3) = "assoc_laguerre", "assoc_laguerre", "L", "`L_n^(a)(x)`, for the arguments `n, a, x`.";
    Gegenbauer(3) = "gegenbauer", "gegenbauer", "C", "`C_n^(a)(x)`, for the arguments `n, a, x`.";
    Jacobi(4) = "jacobi", "jacobi", "P", "`P_n^(a, b)(x)`, for the arguments `n, a, b, x`.";
}

impl Function {
    /// The function that SymPy calls so.
    pub(crate) fn named(name: &str) -> Self {
        let known = FUNCTIONS.iter().find(|(_, _, names)| names[0] == name);
        known.map_or_else(|| Self::Named(name.to_owned()), |(function, ..)| function.clone())
    }

    pub(super) fn takes(&self, count: usize) -> bool {
        match self {
            Self::Hyper(upper) => count > *upper,
            Self::Cases => count >= 2,
            Self::Named(_) => count >= 1,
            _ => FUNCTIONS.iter().any(|(function, arity, _)| function == self && *arity == count),
        }
    }

    /// Whether the derivative is simpler than the function.
    pub(crate) fn is_primitive(&self) -> bool {
        use Function::{Acos, Acosh, Asin, Asinh, Atan, Atanh, Ei, Erf, Erfi, Log};
        matches!(self, Log | Atan | Atanh | Asin | Asinh | Acos | Acosh | Erf | Erfi | Ei)
    }

    pub(crate) fn is_liouvillian(&self) -> bool {
        self.is_primitive() || matches!(self, Self::Cos | Self::Sin | Self::Tan | Self::Cosh | Self::Sinh | Self::Tanh)
    }

    pub(crate) fn is_bessel(&self) -> bool {
        matches!(self, Self::BesselJ | Self::BesselY | Self::BesselI | Self::BesselK)
    }
}

/// An operation that binds a name in its operands.
///
/// # Example: recognise a sum
///
/// ```
/// use indicial::formula::{Binder, Formula, Node};
///
/// let sum: Formula = "Sum(1/factorial(k), (k, 0, n))".parse()?;
/// assert!(matches!(sum.node(), Node::Bound(Binder::Sum, index, _) if index == "k"));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Binder {
    /// The term, the first index and the last one. It is 0 if the last is one below the first, and undefined if it is
    /// lower still.
    Sum,
    /// The factor, the first index and the last one, in the same way.
    Product,
    /// The integrand, and the point at which an antiderivative is taken.
    Integral,
    /// The term, and the polynomial over whose roots it is summed.
    RootSum,
    /// The polynomial of which this is a root, counted as SymPy's `CRootOf` does. The real roots come first, rising, and
    /// then the conjugate pairs, each with its lower root first. The pairs mostly rise by their real parts.
    Root(usize),
    /// The integrand, and the two ends of the straight path along which it is integrated.
    DefiniteIntegral,
}

impl Binder {
    /// How many operands, from the first on, lie in the scope of the name.
    pub(super) fn scope(self) -> usize {
        if self == Self::RootSum { 2 } else { 1 }
    }
}
