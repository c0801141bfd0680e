//! `flas explain`: what a diagnostic's code means, or a list of the codes.

use flas_db::Code;
use flas_project::Error;

use crate::arguments::ExplainArguments;
use crate::process::Exit;
use crate::report::Reporter;

pub(super) fn run(
    arguments: &ExplainArguments,
    reporter: &mut dyn Reporter,
) -> Result<Exit, Error> {
    match &arguments.code {
        Some(id) => {
            let code = find(id)?;
            reporter.explanation(code, Some(code.explanation()));
        }
        None => Code::ALL.iter().for_each(|&code| reporter.explanation(code, None)),
    }
    Ok(Exit::Success)
}

/// A bare number stands for an error: `201` is `E0201`.
fn find(id: &str) -> Result<Code, Error> {
    Code::from_id(id).or_else(|| Code::from_id(&format!("E{id:0>4}"))).ok_or_else(|| Error {
        message: format!("there is no code `{id}`"),
        help: Some("`flas explain` lists the codes".into()),
    })
}
