//! Brace calls as a small device would run them: tokens on the stack, and no allocation.

use std::fmt::{self, Write};

use parsling::brace::{Token, arguments, tokenize};

struct Sensor {
    celsius: i16,
    is_low: bool,
}

fn show(mut tokens: &[Token<'_>], sensor: &Sensor, display: &mut impl Write) -> fmt::Result {
    while let Some(token) = tokens.first() {
        match *token {
            Token::Char { char, .. } => display.write_char(char)?,
            Token::Function {
                name: "celsius", ..
            } => write!(display, "{}", sensor.celsius)?,
            // The deltas lead past the branch that is not taken, without reading it.
            Token::Function {
                name: "battery", ..
            } => show(
                arguments(tokens)
                    .nth(usize::from(sensor.is_low))
                    .unwrap_or(&[]),
                sensor,
                display,
            )?,
            _ => display.write_char('?')?,
        }
        tokens = &tokens[if let Token::Function { delta, .. } = *token {
            delta
        } else {
            1
        }..];
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut buffer = [Token::default(); 32];
    let tokens = tokenize("{battery,{celsius}°C,charge me}", &mut buffer)?;
    for sensor in [
        Sensor {
            celsius: 21,
            is_low: false,
        },
        Sensor {
            celsius: 21,
            is_low: true,
        },
    ] {
        let mut display = String::new();
        show(tokens, &sensor, &mut display)?;
        println!("{display}");
    }
    Ok(())
}
