use std::process::ExitCode;

use parsling::Tool;

fn main() -> Result<ExitCode, parsling::Error> {
    let tool = Tool::new("lox", "lox", lox::language()?);
    Ok(tool.with_evaluator(lox::run).main())
}
