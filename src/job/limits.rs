//! [`Limits`] on the command line.

use crate::control::{LIMIT_FLAGS, Limits};

impl clap::Args for Limits {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(LIMIT_FLAGS.map(|(limit, flag, help)| {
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
        for (limit, flag, _) in LIMIT_FLAGS {
            if let Some(value) = matches.get_one(flag) {
                *self = self.clone().with(limit, *value);
            }
        }
        Ok(())
    }
}
