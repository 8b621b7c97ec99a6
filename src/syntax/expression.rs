//! A formula or an identity on its own, with every function that formulas know.

use super::bound::{self, LowerBound};
use super::evaluate::{Formulas, evaluate};
use super::roles::{Function, Resolver, Roles, Shape, Style, Term, choice, higher, names};
use super::statements;
use super::tree::{Expr, Node};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{self, Constant, Formula};
use crate::series::Elementary;

/// One formula, or the two sides of an identity, before it is known which name is the variable.
///
/// # Example: read an identity with its range
///
/// ```
/// use indicial::Limits;
/// use indicial::syntax::Expression;
///
/// let identity = Expression::read("legendre(n, -1) = (-1)^n for n > 0", None, &[], &Limits::default())?;
/// assert_eq!(identity.formulas(Some("n"))?, ["legendre(n, -1)".parse()?, "(-1)^n".parse()?]);
/// assert_eq!(identity.bounds[0].first(), 1);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expression {
    /// The conditions after it.
    pub bounds: Vec<LowerBound>,
    /// Places that were read in one of two plausible ways.
    pub warnings: Vec<String>,
    sides: Sides,
    /// The symbols that stand for constants.
    constants: Vec<(String, Formula)>,
    limits: Limits,
}

#[derive(Clone, Debug)]
enum Sides {
    /// With the variable that derivatives are by.
    Pasted(Vec<Term>, String),
    /// In SymPy's notation alone, which has `Piecewise` and `RootSum` too.
    Plain(Vec<Formula>),
}

impl Expression {
    /// Reads the text. `pi`, `I`, `E`, `EulerGamma`, `Catalan`, `GoldenRatio` and `Degree` are constants, and with a
    /// warning so are `i`, and `e` beside the exponential function. The `variable` and the `symbols` never are.
    ///
    /// # Errors
    /// If the text is malformed, holds more than one formula or identity, or passes a limit.
    pub fn read(text: &str, variable: Option<&str>, symbols: &[String], limits: &Limits) -> Result<Self> {
        names::require_name(variable, "variable")?;
        let mut expression = match Self::pasted(text, variable, symbols, limits) {
            Err(error) if !error.is_limit() => Self::plain(text, limits).ok_or_else(|| with_hint(error, text))?,
            outcome => outcome?,
        };
        let has_exponential = match &expression.sides {
            Sides::Pasted(terms, _) => terms.iter().any(|term| term.contains(&is_exponential)),
            Sides::Plain(_) => false,
        };
        let free =
            Formula::sum(expression.formulas(None)?.into_iter().map(|side| formula::Function::Abs.unevaluated([side])));
        for name in free.symbols().into_iter().filter(|name| Some(name.as_str()) != variable && !symbols.contains(name))
        {
            let (constant, words) = match name.as_str() {
                "i" => (Constant::I.into(), Some("the imaginary unit")),
                "e" if has_exponential => (Constant::E.into(), Some("Euler's number")),
                _ if let Some(value) = constant(&name) => (value, None),
                _ => continue,
            };
            expression
                .warnings
                .extend(words.map(|words| format!("{name} is read as {words}; give a parameter another name")));
            expression.constants.push((name, constant));
        }
        Ok(expression)
    }

    fn pasted(text: &str, variable: Option<&str>, symbols: &[String], limits: &Limits) -> Result<Self> {
        let (statements, mut context) = statements::read(text, symbols, false, limits)?;
        let bounds: Vec<_> = statements.iter().filter_map(LowerBound::of).flatten().collect();
        let (ranges, mut others): (Vec<_>, Vec<_>) = statements.iter().partition(|own| LowerBound::of(own).is_some());
        ranges.iter().for_each(|range| context.asides.withdraw_before(text, range.span.start));
        bound::require_no_other_condition(text, &bounds)?;
        let main =
            (0..others.len()).min_by_key(|&i| (others[i].sign.is_none(), others[i].is_small)).map(|i| others.remove(i));
        let main = main.ok_or_else(|| Error::invalid("expected a formula or an identity"))?;
        main.fault.clone().map_or(Ok(()), Err)?;
        if main.sides.len() > 2 || !main.more.is_empty() || main.sides.iter().any(|(sign, _)| *sign != '=') {
            return Err(Error::invalid("expected one formula, or two with = between them").at(&main.span));
        }
        others.into_iter().try_for_each(|other| choice::set_aside(other, main, &mut context.asides))?;

        let whole = Expr { node: Node::Relation(main.sides.clone()), span: main.span.clone() };
        let shown = |name: &&str| whole.names().contains(name);
        let given = variable.filter(|name| !names::is_listed("n k m", name));
        let running =
            given.or(["x", "z", "t"].into_iter().find(shown)).or(variable).or(["n", "k", "m"].into_iter().find(shown));
        let mut roles = Roles::of_formula(&whole, running.unwrap_or("x"), symbols, &Style::of(text));
        roles.symbols.extend(whole.names().into_iter().filter(|name| is_whole_name(name)).map(str::to_owned));
        roles.is_expression = true;
        let mut resolver = Resolver::new(&roles);
        let terms = main.sides.iter().map(|(_, side)| resolver.resolve(side)).collect::<Result<_>>()?;
        let warnings = [context.asides.warnings(text), resolver.warnings].concat();
        let sides = Sides::Pasted(terms, roles.variable.clone());
        Ok(Self { bounds, warnings, sides, constants: Vec::new(), limits: limits.clone() })
    }

    fn plain(text: &str, limits: &Limits) -> Option<Self> {
        limits.check(Limit::Input, text.len(), "").ok()?;
        let sides: Vec<Formula> = text
            .replace("==", "=")
            .replace("hypergeom(", "hyper(")
            .split('=')
            .map(|side| side.parse().ok())
            .collect::<Option<_>>()?;
        let catalan = |part: &Formula| {
            let n = part.argument_of(&[formula::Function::Named("catalan".to_owned())])?;
            (part.operands().len() == 1).then(|| Formula::catalan(n))
        };
        let sides: Vec<_> = sides.iter().map(|side| side.rewritten(&catalan)).collect();
        let is_unknown = |part: &Formula| matches!(part.node(), formula::Node::Call(formula::Function::Named(_), _));
        (sides.len() <= 2 && !sides.iter().any(|side| side.any(&is_unknown))).then(|| Self {
            bounds: Vec::new(),
            warnings: Vec::new(),
            sides: Sides::Plain(sides),
            constants: Vec::new(),
            limits: limits.clone(),
        })
    }

    /// The formula, or the two sides. Only the `index`, and those of sums, are taken for integers.
    ///
    /// # Errors
    /// If a side has a function that formulas lack, divides by zero, or passes a limit.
    pub fn formulas(&self, index: Option<&str>) -> Result<Vec<Formula>> {
        self.formulas_in(index.as_slice())
    }

    /// The same for several indices.
    pub(crate) fn formulas_in(&self, indices: &[&str]) -> Result<Vec<Formula>> {
        let sides = match &self.sides {
            Sides::Plain(sides) => sides.clone(),
            Sides::Pasted(terms, variable) => {
                let side = |term: &Term| {
                    let mut term = term.clone();
                    term.replace(&Shape::Variable, &Shape::Parameter(variable.clone()));
                    for &index in indices {
                        term.replace(&Shape::Parameter(index.to_owned()), &Shape::Index(index.to_owned()));
                    }
                    evaluate(&Formulas { variable, euler: &[], limits: &self.limits }, &term)
                };
                terms.iter().map(side).collect::<Result<_>>()?
            }
        };
        let with_constants =
            |side: Formula| self.constants.iter().fold(side, |side, (name, value)| side.substitute(name, value));
        Ok(sides.into_iter().map(with_constants).collect())
    }
}

fn constant(name: &str) -> Option<Formula> {
    Some(match name {
        "I" => Constant::I.into(),
        "E" => Constant::E.into(),
        "EulerGamma" => Constant::EulerGamma.into(),
        "Catalan" => Constant::Catalan.into(),
        "GoldenRatio" => (Formula::from(5).sqrt() + 1) / 2,
        "Degree" => Formula::from(Constant::Pi) / 180,
        "zoo" | "nan" | "ComplexInfinity" | "Indeterminate" => Constant::Undefined.into(),
        _ if names::is_infinity(name) => Constant::Infinity.into(),
        _ => return None,
    })
}

/// The reader of pasted text knows none of these, so its error would mislead.
fn with_hint(error: Error, text: &str) -> Error {
    match ["Piecewise", "RootSum", "CRootOf"].into_iter().find(|name| text.contains(name)) {
        Some(name) => Error::unsupported(format!(
            "a text with {name} must be a formula, or two with = between them, in SymPy's notation throughout; \
             the conditions of a Piecewise are Eq(Mod(n, m), r) for one m, and last True"
        )),
        None => error,
    }
}

fn is_whole_name(name: &str) -> bool {
    higher::is_known(name) || name == "Pi" || (name.len() > 1 && constant(name).is_some())
}

fn is_exponential(shape: &Shape) -> bool {
    match shape {
        Shape::Call(Function::Elementary(Elementary::Exp | Elementary::Log), _) => true,
        Shape::Power(base, exponent) => {
            base.shape == Shape::Parameter("e".to_owned()) && !matches!(exponent.shape, Shape::Number(_))
        }
        _ => false,
    }
}
