//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use indicial::syntax::Kind;
use indicial::{Limit, Limits};

const EXIT_CODES: &str =
    "Exit codes: 0 an answer, 1 output that cannot be written, 2 wrong input, 3 past a limit or not supported.";

/// Exact solutions of linear differential, difference and q-difference equations.
#[derive(Debug, Parser)]
#[command(name = "indicial", version, after_help = EXIT_CODES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Read an input from a file; repeatable
    #[arg(long, global = true, value_name = "PATH", help_heading = "Input")]
    pub file: Vec<PathBuf>,
    /// One input a line (- is standard input); answers as JSON Lines
    #[arg(long, global = true, value_name = "PATH", help_heading = "Input")]
    pub batch: Option<PathBuf>,
    /// A number for q; without it q is a symbol
    #[arg(long, global = true, value_name = "VALUE", help_heading = "Input")]
    pub q: Option<String>,
    /// Adjoin a root of an irreducible polynomial, named by its variable; repeatable
    #[arg(long, global = true, value_name = "POLY", help_heading = "Input")]
    pub extension: Vec<String>,
    /// Read D*x as x*D, as commutative systems print it
    #[arg(long, global = true, help_heading = "Input")]
    pub commutative: bool,
    /// The name of the variable
    #[arg(long, global = true, value_name = "NAME", help_heading = "Input")]
    pub var: Option<String>,
    /// The name of the unknown function
    #[arg(long, global = true, value_name = "NAME", help_heading = "Input")]
    pub unknown: Option<String>,
    /// The basis of the series [default: power for D and Q, falling for S]
    #[arg(long, global = true, value_name = "NAME", help_heading = "Output")]
    pub basis: Option<Basis>,
    /// How to write the answer
    #[arg(long, global = true, default_value = "text", help_heading = "Output")]
    pub format: Format,
    /// End with a line of timings on standard error
    #[arg(long, global = true, help_heading = "Output")]
    pub timings: bool,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Latex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Basis {
    Power,
    Falling,
    QFalling,
    Binomial,
}

impl Basis {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

#[derive(Debug, Args)]
pub struct Inputs {
    /// An equation or operator; without any, --file or standard input is read
    #[arg(value_name = "INPUT")]
    pub texts: Vec<String>,
}

#[derive(Debug, Args)]
pub struct Expansion {
    #[command(flatten)]
    pub inputs: Inputs,
    /// How many terms of each series
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = count)]
    pub terms: usize,
    /// Expand at this point instead of 0; may be "infinity"
    #[arg(long, value_name = "A")]
    pub at: Option<String>,
}

#[derive(Debug, Default, Args)]
pub struct Start {
    /// The first terms, with commas between them; or give them with the equation, as a(0) = 1
    #[arg(long, value_name = "A,B,..")]
    pub initial: Option<String>,
    /// The index of the first term [default: 0]
    #[arg(long, value_name = "I", value_parser = index)]
    pub start: Option<i64>,
}

#[derive(Debug, Args)]
pub struct Extent {
    /// How many, from the first on
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = count)]
    pub count: usize,
    /// Only the one with this index
    #[arg(long, value_name = "N", conflicts_with = "count", value_parser = index)]
    pub nth: Option<i64>,
}

#[derive(Debug, Args)]
pub struct MinorsOptions {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The diagonals, from the lowest to the highest
    #[arg(long, value_name = "T,..", requires = "lower", conflicts_with = "corner")]
    pub band: Option<String>,
    /// How many of them lie below the main diagonal
    #[arg(long, value_name = "L", conflicts_with = "corner", value_parser = count)]
    pub lower: Option<usize>,
    /// The corner, if the input is an operator in S1 and S2
    #[arg(long, value_name = "L,K", value_parser = corner)]
    pub corner: Option<[usize; 2]>,
    #[command(flatten)]
    pub extent: Extent,
}

#[derive(Debug, Args)]
pub struct CauchyOptions {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The data is given wherever x1 < L or x2 < K
    #[arg(long, value_name = "L,K", value_parser = corner)]
    pub corner: [usize; 2],
    /// The data, as a formula in x1 and x2
    #[arg(long, value_name = "EXPR", conflicts_with = "initial_file")]
    pub initial: Option<String>,
    /// The data, as a table with a row for each x1 and a column for each x2
    #[arg(long, value_name = "PATH")]
    pub initial_file: Option<PathBuf>,
    /// The right side, as a formula in x1 and x2; or write it after =
    #[arg(long, value_name = "EXPR")]
    pub rhs: Option<String>,
    /// Solve for x1 + x2 up to this
    #[arg(long, value_name = "N", value_parser = count)]
    pub size: usize,
}

#[derive(Debug, Args)]
pub struct SumOptions {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The lower bound
    #[arg(long, value_name = "A", default_value = "0")]
    pub from: String,
    /// The upper bound, which is included [default: s]
    #[arg(long, value_name = "B")]
    pub to: Option<String>,
}

#[derive(Debug, Args)]
pub struct DarbouxOptions {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Search up to this degree [default: no bound in Astrelin's class, 4 outside it]
    #[arg(long, value_name = "N", value_parser = count)]
    pub degree: Option<usize>,
    /// List the polynomials that are irreducible over the algebraic closure
    #[arg(long)]
    pub algebraic: bool,
    /// Draw the phase portrait with the curves on it
    #[arg(long, value_name = "FILE.svg", conflicts_with = "batch")]
    pub plot: Option<PathBuf>,
    /// The part of the plane to draw
    #[arg(long, value_name = "X0,X1,Y0,Y1", requires = "plot", value_parser = window)]
    pub window: Option<[f64; 4]>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// An overview: recurrence, exponents, series and closed forms
    #[command(after_help = "Example: indicial solve \"(1-x^2)*y'' - 2*x*y' + 12*y = 0\"")]
    Solve(Expansion),
    /// The recurrence that the operator induces on series coefficients
    #[command(after_help = "Example: indicial induce \"y'' = x*y\"")]
    Induce(Inputs),
    /// Indicial polynomials and their integer roots; several inputs mean their product
    #[command(after_help = "Example: indicial exponents \"x*D^2 - 3*D + x\" \"x*D - 5\"")]
    Exponents {
        #[command(flatten)]
        inputs: Inputs,
        /// Take the ascending end at this point instead of 0
        #[arg(long, value_name = "A")]
        at: Option<String>,
    },
    /// All Laurent solutions
    #[command(after_help = "Example: indicial series \"y'' + y = 0\" --terms 10")]
    Series {
        #[command(flatten)]
        expansion: Expansion,
        /// Series that run downward from a highest term
        #[arg(long)]
        descending: bool,
    },
    /// All polynomial solutions
    #[command(after_help = "Example: indicial polynomial \"y'' - 2*x*y' + 8*y = 0\"")]
    Polynomial(Inputs),
    /// All rational solutions
    #[command(after_help = "Example: indicial rational \"y(x+1) - y(x) = 1/(x^2 + x)\"")]
    Rational(Inputs),
    /// The regular solutions of a differential equation at a point, with any exponents and logarithms
    #[command(after_help = "Example: indicial frobenius \"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0\" --terms 5")]
    Frobenius(Expansion),
    /// The product of operators
    #[command(after_help = "Example: indicial multiply \"D + x\" \"D^2 - x\"")]
    Multiply(Inputs),
    /// Division with remainder: A = quotient*B + remainder
    #[command(after_help = "Example: indicial divide \"D^2 - x\" \"D + x\"")]
    Divide {
        #[command(flatten)]
        inputs: Inputs,
        /// Divide from the left: A = B*quotient + remainder
        #[arg(long)]
        left: bool,
    },
    /// The greatest common right divisor
    #[command(after_help = "Example: indicial gcrd \"D^2 - 1\" \"x*D^2 - (x+1)*D + 1\"")]
    Gcrd {
        #[command(flatten)]
        inputs: Inputs,
        /// Also U and V with U*A + V*B = gcrd
        #[arg(long)]
        cofactors: bool,
    },
    /// The least common left multiple
    #[command(after_help = "Example: indicial lclm \"S - 2\" \"S - (x+1)\"")]
    Lclm(Inputs),
    /// The adjoint, which reverses products
    #[command(after_help = "Example: indicial adjoint \"x*D^2 + 1\"")]
    Adjoint(Inputs),
    /// All first-order right factors: the hyperexponential or (q-)hypergeometric solutions
    #[command(after_help = "Example: indicial right-factors \"a(n+2) = a(n+1) + a(n)\" --algebraic")]
    RightFactors {
        #[command(flatten)]
        inputs: Inputs,
        /// Also the factors over algebraic extensions
        #[arg(long)]
        algebraic: bool,
    },
    /// Factor an operator into irreducible ones
    #[command(after_help = "Example: indicial factor \"D^3 + x*D^2 - x*D - x^2 - 1\"")]
    Factor(Inputs),
    /// Every way to write a monic differential operator as a product of D + polynomial
    #[command(after_help = "Example: indicial split \"D^2 - x^2 - 1\" --explain")]
    Split {
        #[command(flatten)]
        inputs: Inputs,
        /// Show the witnesses of Lazov's or Rainville's theorem
        #[arg(long)]
        explain: bool,
    },
    /// Terms of the sequence that a recurrence defines
    #[command(after_help = "Example: indicial terms \"a(n) = a(n-1) + a(n-2)\" --initial 0,1 --count 10")]
    Terms {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        start: Start,
        #[command(flatten)]
        extent: Extent,
    },
    /// The differential equation of a sequence's generating function
    #[command(after_help = "Example: indicial generating-function \"(n+2)*a(n+1) = (4*n+2)*a(n)\" --initial 1")]
    GeneratingFunction {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        start: Start,
    },
    /// Leading minors of a banded Toeplitz matrix, and whether any vanishes
    #[command(after_help = "Example: indicial minors --band 1,10,8,7 --lower 1 --count 6")]
    Minors(MinorsOptions),
    /// Solve the Cauchy problem for a difference operator in S1 and S2 on a triangle
    #[command(after_help = "Example: indicial cauchy \"S1*S2 - S1 - S2\" --corner 1,1 --initial 1 --size 5")]
    Cauchy(CauchyOptions),
    /// When a difference equation with arbitrary shifts has a solution, and that solution
    #[command(after_help = "Example: indicial solvability \"(x+1)*u(x+1) - u(x) = x^3 - 1\"")]
    Solvability {
        #[command(flatten)]
        inputs: Inputs,
        /// How many of the polynomials and moments to show
        #[arg(long, value_name = "N", default_value_t = 5, value_parser = count)]
        count: usize,
        /// How many Taylor coefficients to take of a right side with exponentials
        #[arg(long, value_name = "N", default_value_t = 20, value_parser = count)]
        terms: usize,
    },
    /// Sum a hypergeometric term in closed form, or reduce it to the smallest remaining sum
    #[command(after_help = "Example: indicial sum \"(k^3 - 1)*k!\"")]
    Sum(SumOptions),
    /// Invariant algebraic curves of the vector field x' = P, y' = Q
    ///
    /// Give P and Q, or two equations in any two letters, such as "u' = u*(1 - v)" "v' = v*(u - 1)".
    #[command(after_help = "Example: indicial darboux \"x - y - x^3 - x*y^2\" \"x + y - x^2*y - y^3\"")]
    Darboux(DarbouxOptions),
    /// Show how the input is understood
    #[command(after_help = "Example: indicial normalize \"a(n) = (4n-2)*a(n-1)/(n+1)\"")]
    Normalize(Inputs),
    /// Print a completion script for a shell
    #[command(after_help = "Example: indicial completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// The inputs that were given as arguments.
    pub fn texts(&self) -> &[String] {
        match self {
            Self::Solve(expansion) | Self::Frobenius(expansion) | Self::Series { expansion, .. } => {
                &expansion.inputs.texts
            }
            Self::Induce(inputs)
            | Self::Exponents { inputs, .. }
            | Self::Polynomial(inputs)
            | Self::Rational(inputs)
            | Self::Multiply(inputs)
            | Self::Divide { inputs, .. }
            | Self::Gcrd { inputs, .. }
            | Self::Lclm(inputs)
            | Self::Adjoint(inputs)
            | Self::Terms { inputs, .. }
            | Self::GeneratingFunction { inputs, .. }
            | Self::RightFactors { inputs, .. }
            | Self::Factor(inputs)
            | Self::Split { inputs, .. }
            | Self::Minors(MinorsOptions { inputs, .. })
            | Self::Cauchy(CauchyOptions { inputs, .. })
            | Self::Solvability { inputs, .. }
            | Self::Sum(SumOptions { inputs, .. })
            | Self::Darboux(DarbouxOptions { inputs, .. })
            | Self::Normalize(inputs) => &inputs.texts,
            Self::Completions { .. } => &[],
        }
    }

    /// The least and the greatest number of inputs.
    pub fn input_count(&self) -> (usize, usize) {
        match self {
            Self::Exponents { .. } => (1, usize::MAX),
            Self::Minors(MinorsOptions { band: Some(_), .. }) => (0, 0),
            Self::Darboux(_) | Self::Divide { .. } | Self::Gcrd { cofactors: true, .. } => (2, 2),
            Self::Multiply(_) | Self::Gcrd { .. } | Self::Lclm(_) => (2, usize::MAX),
            _ => (1, 1),
        }
    }

    /// The kind of an input that shows none.
    pub fn default_kind(&self) -> Kind {
        if matches!(self, Self::Terms { .. } | Self::Solvability { .. } | Self::GeneratingFunction { .. }) {
            Kind::Shift
        } else {
            Kind::Differential
        }
    }

    pub fn initial(&self) -> Option<&str> {
        if let Self::Terms { start, .. } | Self::GeneratingFunction { start, .. } = self {
            start.initial.as_deref()
        } else {
            None
        }
    }

    /// Whether the command adjoins algebraic numbers as it goes.
    pub fn adjoins_roots(&self) -> bool {
        matches!(self, Self::RightFactors { algebraic: true, .. } | Self::Split { .. })
    }

    pub fn takes_initial_values(&self) -> bool {
        matches!(self, Self::Solve(_) | Self::Series { .. } | Self::Terms { .. } | Self::GeneratingFunction { .. })
    }

    pub fn at(&self) -> Option<&str> {
        match self {
            Self::Solve(expansion) | Self::Frobenius(expansion) | Self::Series { expansion, .. } => {
                expansion.at.as_deref()
            }
            Self::Exponents { at, .. } => at.as_deref(),
            _ => None,
        }
    }
}

/// A count too large for the machine is past the limits, not malformed.
fn count(text: &str) -> Result<usize, String> {
    text.trim().parse().or_else(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
        _ => Err("expected a whole number that is not negative".to_owned()),
    })
}

fn corner(text: &str) -> Result<[usize; 2], String> {
    let (l, k) = text.split_once(',').ok_or("expected two whole numbers with a comma between them")?;
    Ok([count(l)?, count(k)?])
}

fn window(text: &str) -> Result<[f64; 4], String> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|value: &f64| value.is_finite())).collect();
    let window = numbers.and_then(|numbers| <[f64; 4]>::try_from(numbers).ok()).filter(|w| w[0] < w[1] && w[2] < w[3]);
    window.ok_or_else(|| "expected four numbers with X0 < X1 and Y0 < Y1".to_owned())
}

fn index(text: &str) -> Result<i64, String> {
    let magnitude =
        count(text.trim().strip_prefix('-').unwrap_or(text)).map_err(|_| "expected a whole number".to_owned())?;
    Ok(i64::try_from(magnitude).unwrap_or(i64::MAX) * if text.trim().starts_with('-') { -1 } else { 1 })
}

macro_rules! limit_flags {
    ($($flag:ident: $limit:ident, $help:literal;)*) => {
        #[derive(Debug, Args)]
        pub struct LimitFlags {$(
            #[arg(long, global = true, value_name = "N", help = $help, help_heading = "Limits", hide_short_help = true)]
            #[arg(default_value_t = Limits::default().get(Limit::$limit))]
            $flag: u64,
        )*}

        impl LimitFlags {
            pub fn value(&self) -> Limits {
                Limits::default()$(.with(Limit::$limit, self.$flag))*
            }
        }
    };
}

limit_flags! {
    max_input: Input, "Bytes of one input";
    max_nesting: Nesting, "Depth of brackets and powers";
    max_order: Order, "Order of an operator";
    max_degree: Degree, "Degree of a polynomial";
    max_bits: Bits, "Bits of one number";
    max_terms: Terms, "Terms of a series or sequence";
    max_gap: Gap, "Distance between two exponents";
    max_dispersion: Dispersion, "Shift between two factors of a denominator";
    max_effort: Effort, "Candidates that a search may try";
    max_size: Size, "Estimated bytes of one result";
}

impl Cli {
    /// Parses the arguments. One like `-2*x*D + 1` is an input, so it gets a leading space that keeps it from
    /// being taken for a flag.
    pub fn from_environment() -> Self {
        let is_flag = |text: &str| {
            let name = text.strip_prefix("--").map(|rest| rest.split('=').next().unwrap_or(rest));
            matches!(text, "-" | "-h" | "-V")
                || name.is_some_and(|name| name.bytes().all(|c| c.is_ascii_lowercase() || c == b'-'))
        };
        Self::parse_from(std::env::args_os().map(|argument| match argument.to_str() {
            Some(text) if text.starts_with('-') && !is_flag(text) => format!(" {text}").into(),
            _ => argument,
        }))
    }
}
