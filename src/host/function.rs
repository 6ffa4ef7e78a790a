use std::borrow::Cow;
use std::fmt;
use std::ops::{Bound, RangeBounds, RangeInclusive};
use std::sync::Arc;

use super::meter::Halt;
use crate::text::arithmetic::{Calculation, MAX_DIGITS, MAX_WIDTH, NoResult};
use crate::text::functions::Builtin;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Span};

type Body = Arc<dyn Fn(&mut Arguments<'_>) -> String + Send + Sync>;

/// A function that the host program provides. It takes texts as arguments and returns a text.
///
/// The number of arguments is checked at compile time against a range such as `2..=2` or `1..`.
///
/// ```
/// use parsling::host::{Function, Host};
///
/// let host = Host::columns(["nick", "name"])
///     .function(Function::eager("reverse", 1..=1, |texts| texts[0].chars().rev().collect()))
///     .function(Function::lazy("either", 1.., |arguments| {
///         (0..arguments.count()).map(|index| arguments.evaluate(index)).find(|text| !text.is_empty()).unwrap_or_default()
///     }));
/// # #[cfg(feature = "lttl")]
/// assert_eq!(parsling::lttl::compile("either(nick, reverse(name))", &host)?.render(&["", "Ada"]), "adA");
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Clone)]
pub struct Function {
    pub(super) name: String,
    arity: RangeInclusive<usize>,
    doc: String,
    numeric: bool,
    body: Body,
}

impl Function {
    /// A function whose arguments are all evaluated before `body` is called. `arity` is the allowed
    /// number of arguments.
    pub fn eager(
        name: impl Into<String>,
        arity: impl RangeBounds<usize>,
        body: impl Fn(&[&str]) -> String + Send + Sync + 'static,
    ) -> Self {
        Self::fallible(name, arity, move |texts| Ok(body(texts)))
    }

    /// An [eager](Function::eager) function that can fail. An `Err` ends the evaluation with the
    /// error `host::function_failed`, located at the call.
    pub fn fallible(
        name: impl Into<String>,
        arity: impl RangeBounds<usize>,
        body: impl Fn(&[&str]) -> Result<String, Box<dyn std::error::Error + Send + Sync>>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self::lazy(name, arity, move |arguments| {
            let texts: Vec<String> = (0..arguments.count())
                .map(|index| arguments.evaluate(index))
                .collect();
            if arguments.halt.is_some() {
                return String::new();
            }
            body(&texts.iter().map(String::as_str).collect::<Vec<_>>())
                .map_err(|cause| arguments.fail(cause))
                .unwrap_or_default()
        })
    }

    /// A function that evaluates only the arguments it needs.
    pub fn lazy(
        name: impl Into<String>,
        arity: impl RangeBounds<usize>,
        body: impl Fn(&mut Arguments<'_>) -> String + Send + Sync + 'static,
    ) -> Self {
        let least = match arity.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let most = match arity.end_bound() {
            Bound::Included(&most) => most,
            Bound::Excluded(above) => above.saturating_sub(1),
            Bound::Unbounded => usize::MAX,
        };
        Self {
            name: name.into(),
            arity: least..=most,
            doc: String::new(),
            numeric: false,
            body: Arc::new(body),
        }
    }

    /// Makes LTTL compare the result as a number, like that of `len`. By default it is a text.
    #[must_use]
    pub fn numeric(mut self) -> Self {
        self.numeric = true;
        self
    }

    /// Sets the description that an editor shows in hovers and completions.
    #[must_use]
    pub fn doc(mut self, doc: impl Into<String>) -> Self {
        self.doc = doc.into();
        self
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function")
            .field("name", &self.name)
            .field("arity", &self.arity)
            .finish_non_exhaustive()
    }
}

/// The arguments of a call to a [lazy](Function::lazy) function, not yet evaluated.
pub struct Arguments<'a> {
    count: usize,
    evaluate: &'a mut dyn FnMut(usize) -> Result<String, Halt>,
    halt: Option<Halt>,
    call: Span,
}

impl fmt::Debug for Arguments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arguments")
            .field("count", &self.count)
            .finish_non_exhaustive()
    }
}

impl Arguments<'_> {
    /// The number of arguments in the call.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Makes the evaluation fail once the function returns, with `cause` as an error at the call.
    /// Only the first failure is kept.
    pub fn fail(&mut self, cause: impl fmt::Display) {
        self.halt
            .get_or_insert_with(|| Halt::Failure(Box::new((self.call, cause.to_string()))));
    }

    /// Evaluates the argument at `index`, counted from 0. The result is not cached.
    ///
    /// Returns the empty text if there is no such argument. It also does so if the argument fails
    /// or exceeds a limit, and the whole evaluation then fails once the function returns.
    pub fn evaluate(&mut self, index: usize) -> String {
        if index >= self.count || self.halt.is_some() {
            return String::new();
        }
        (self.evaluate)(index)
            .map_err(|halt| self.halt = Some(halt))
            .unwrap_or_default()
    }
}

/// What a function's name was resolved to.
#[derive(Clone, Debug)]
pub(crate) enum Callee {
    Builtin(&'static Builtin),
    Calculation(&'static Calculation),
    Hosted(Function),
}

impl Callee {
    pub fn name(&self) -> &str {
        match self {
            Self::Builtin(function) => function.name,
            Self::Calculation(function) => function.name,
            Self::Hosted(function) => &function.name,
        }
    }

    pub fn doc(&self) -> &str {
        match self {
            Self::Builtin(function) => function.doc,
            Self::Calculation(function) => function.doc,
            Self::Hosted(function) => &function.doc,
        }
    }

    pub fn is_numeric(&self) -> bool {
        match self {
            Self::Builtin(function) => function.numeric,
            Self::Calculation(function) => function.numeric,
            Self::Hosted(function) => function.numeric,
        }
    }

    pub fn arity(&self) -> RangeInclusive<usize> {
        match self {
            Self::Builtin(_) => 1..=1,
            Self::Calculation(function) => function.arity.clone(),
            Self::Hosted(function) => function.arity.clone(),
        }
    }

    /// Appends the result to `out`. `argument` evaluates the argument at an index below `count`. If
    /// a calculation cannot use an argument, nothing is appended and that argument is returned.
    pub fn call<'a>(
        &self,
        call: Span,
        count: usize,
        mut argument: impl FnMut(usize) -> Result<Cow<'a, str>, Halt>,
        out: &mut String,
    ) -> Result<Option<Box<Unfit>>, Halt> {
        match self {
            Self::Builtin(function) => (function.apply)(&argument(0)?, out),
            Self::Calculation(function) => {
                let texts = (0..count).map(argument).collect::<Result<Vec<_>, _>>()?;
                return calculate(function, &texts, call, out);
            }
            Self::Hosted(function) => {
                let evaluate = &mut |index| argument(index).map(Cow::into_owned);
                let mut arguments = Arguments {
                    count,
                    evaluate,
                    halt: None,
                    call,
                };
                out.push_str(&(function.body)(&mut arguments));
                return arguments.halt.map_or(Ok(None), Err);
            }
        }
        Ok(None)
    }
}

fn calculate(
    function: &Calculation,
    texts: &[Cow<'_, str>],
    call: Span,
    out: &mut String,
) -> Result<Option<Box<Unfit>>, Halt> {
    let failure = |cause| Err(Halt::Failure(Box::new((call, cause))));
    match (function.apply)(&texts.iter().map(|text| &**text).collect::<Vec<_>>()) {
        Ok(result) => out.push_str(&result),
        Err(NoResult::Missing) => {}
        Err(NoResult::Unfit { index, flaw }) => {
            let (function, value) = (function.name, texts[index].to_string());
            return Ok(Some(Box::new(Unfit {
                function,
                value,
                flaw,
            })));
        }
        Err(NoResult::TooManyDigits) => {
            return failure(format!(
                "a number has more than {MAX_DIGITS} digits before or after its point"
            ));
        }
        Err(NoResult::TooWide) => {
            return failure(format!("`pad` fills to at most {MAX_WIDTH} characters"));
        }
    }
    Ok(None)
}

/// An argument that a calculation could not use.
pub(crate) struct Unfit {
    function: &'static str,
    value: String,
    flaw: &'static str,
}

impl Unfit {
    pub fn warning(&self, call: Span) -> Diagnostic {
        let Self {
            function,
            value,
            flaw,
        } = self;
        let message = format!("{} {flaw}, so `{function}` gives nothing", quoted(value));
        Diagnostic::warning("host::no_result", message)
            .at(call, "this call is empty")
            .with_help("test for such a value first, or mend it; further ones are not reported for this call")
    }
}

/// "1 argument", "2 or 3 arguments", "at least 1 argument".
pub(crate) fn arity_in_words(arity: &RangeInclusive<usize>) -> String {
    match (*arity.start(), *arity.end()) {
        (least, most) if least == most => counted(least, "argument"),
        (least, usize::MAX) => format!("at least {}", counted(least, "argument")),
        (least, most) if most.saturating_sub(least) == 1 => format!("{least} or {most} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    }
}
