//! [`Limits`] on the command line.

use crate::control::{Limit, Limits};

/// Each limit with its flag, and the help for that.
const FLAGS: [(Limit, &str, &str); 10] = [
    (Limit::Input, "max-input", "Bytes of one input"),
    (Limit::Nesting, "max-nesting", "Depth of brackets and powers"),
    (Limit::Order, "max-order", "Order of an operator"),
    (Limit::Degree, "max-degree", "Degree of a polynomial"),
    (Limit::Bits, "max-bits", "Bits of one number"),
    (Limit::Terms, "max-terms", "Terms of a series or sequence"),
    (Limit::Gap, "max-gap", "Distance between two exponents"),
    (Limit::Dispersion, "max-dispersion", "Shift between two factors of a denominator"),
    (Limit::Effort, "max-effort", "Candidates that a search may try"),
    (Limit::Size, "max-size", "Estimated bytes of one result"),
];

impl clap::Args for Limits {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(FLAGS.map(|(limit, flag, help)| {
            let arg =
                clap::Arg::new(flag).long(flag).global(true).value_name("N").value_parser(clap::value_parser!(u64));
            arg.help(format!("{help} [default: {}]", Self::default().get(limit)))
                .help_heading("Limits")
                .hide_short_help(true)
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Limits {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        let mut limits = Self::default();
        limits.update_from_arg_matches(matches).map(|()| limits)
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        for (limit, flag, _) in FLAGS {
            if let Some(value) = matches.get_one(flag) {
                *self = self.clone().with(limit, *value);
            }
        }
        Ok(())
    }
}
