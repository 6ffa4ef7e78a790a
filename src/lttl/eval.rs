//! The tree-walking evaluator. It borrows from the formula and the context wherever it can.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{ControlFlow, Range};

use super::ast::Operator;
use super::doubts;
use super::model::{Compare, Edit, Make, Needle, Step, Test, Text};
use super::search;
use crate::host::doubts::{Doubts, Subject};
use crate::host::meter::{Halt, Meter};
use crate::host::names::Used;
use crate::host::{Context, Kind, Value};
use crate::text::fold::folded;
use crate::text::number;
use crate::{Span, Spanned};

pub(super) struct Evaluator<'a, K, C: ?Sized> {
    pub variables: &'a [Used<K>],
    pub context: &'a C,
    pub meter: Meter,
    /// Collects run-time warnings, if the caller wants them.
    pub doubts: Option<&'a mut Doubts>,
}

impl<'a, K, C: Context<K> + ?Sized> Evaluator<'a, K, C> {
    /// Appends a text to `out`.
    pub fn write(&mut self, text: &'a Text, out: &mut String) -> Result<(), Halt> {
        match &text.node {
            Make::Join(parts) => parts.iter().try_for_each(|part| self.write(part, out)),
            Make::Choose(branches, otherwise) => self
                .choose(branches, otherwise)?
                .map_or(Ok(()), |taken| self.write(taken, out)),
            Make::Call(callee, arguments) => {
                let before = out.len();
                let unfit = callee.call(
                    text.span,
                    arguments.len(),
                    |index| self.read(&arguments[index]),
                    out,
                )?;
                if let Some((unfit, doubts)) = unfit.zip(self.doubts.as_mut()) {
                    doubts.raise(Subject::Call(text.span.start), || unfit.warning(text.span));
                }
                self.meter.grow(out.len(), out.len() - before, text.span)
            }
            Make::Constant(_) | Make::Variable(_) | Make::Edit(..) => {
                let value = self.value(text)?;
                self.meter.append(out, &value, text.span)
            }
        }
    }

    fn value(&mut self, text: &'a Text) -> Result<Cow<'a, str>, Halt> {
        match &text.node {
            Make::Constant(constant) => Ok(Cow::Borrowed(constant)),
            Make::Variable(slot) => Ok(self.fetch(*slot).into_text()),
            Make::Edit(source, edits) => edits
                .iter()
                .try_fold(self.value(source)?, |source, edit| self.edit(source, edit)),
            Make::Choose(branches, otherwise) => self
                .choose(branches, otherwise)?
                .map_or(Ok("".into()), |taken| self.value(taken)),
            Make::Join(_) | Make::Call(..) => {
                let mut out = String::new();
                self.write(text, &mut out)?;
                Ok(out.into())
            }
        }
    }

    /// Evaluates `text`, and charges a step for each byte because the caller will scan it.
    fn read(&mut self, text: &'a Text) -> Result<Cow<'a, str>, Halt> {
        let value = self.value(text)?;
        self.meter.spend(value.len(), text.span)?;
        Ok(value)
    }

    fn fetch(&self, slot: usize) -> Value<'a> {
        self.context.value(&self.variables[slot].variable.key)
    }

    fn choose(
        &mut self,
        branches: &'a [(Test, Text)],
        otherwise: &'a Option<Box<Text>>,
    ) -> Result<Option<&'a Text>, Halt> {
        for (test, result) in branches {
            if self.holds(test)? {
                return Ok(Some(result));
            }
        }
        Ok(otherwise.as_deref())
    }

    fn holds(&mut self, test: &'a Test) -> Result<bool, Halt> {
        Ok(match test {
            Test::Any(tests) => self.any_gives(true, tests)?,
            Test::All(tests) => !self.any_gives(false, tests)?,
            Test::Not(test) => !self.holds(test)?,
            Test::Compare(compare) => self.compare(compare)?,
            Test::Contains(text, needle) => {
                let text = self.value(text)?;
                self.find(needle, &text, 0, needle.span)?.is_some()
            }
            Test::Holds(Spanned {
                node: Make::Variable(slot),
                ..
            }) => self.variables[*slot]
                .variable
                .kind
                .holds(&self.fetch(*slot)),
            Test::Holds(text) => !self.read(text)?.trim_start().is_empty(),
        })
    }

    fn any_gives(&mut self, wanted: bool, tests: &'a [Test]) -> Result<bool, Halt> {
        for test in tests {
            if self.holds(test)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn compare(&mut self, compare: &'a Compare) -> Result<bool, Halt> {
        let (mut left, mut right) = (self.read(&compare.left)?, self.read(&compare.right)?);
        if compare.folds
            && matches!(
                compare.kind,
                Kind::Untyped | Kind::Text | Kind::Enumeration(_)
            )
        {
            (left, right) = (folded(&left).into(), folded(&right).into());
        }
        let order = match &compare.kind {
            Kind::Untyped => number::compare(&left, &right).or_else(|| {
                if let Some(doubts) = &mut self.doubts {
                    doubts::ordered_as_text(doubts, &compare.left, &left, &right);
                    doubts::ordered_as_text(doubts, &compare.right, &right, &left);
                }
                Some(left.cmp(&right))
            }),
            Kind::Text | Kind::Boolean => Some(left.cmp(&right)),
            Kind::Number => number::compare(&left, &right).or_else(|| {
                if let Some(doubts) = &mut self.doubts {
                    doubts::compared_as_number(doubts, &compare.left, &left);
                    doubts::compared_as_number(doubts, &compare.right, &right);
                }
                None
            }),
            Kind::Compared(own) => own(&left, &right),
            Kind::Enumeration(members) => {
                let rank = |text: &str| members.iter().position(|member| member == text);
                rank(&left)
                    .zip(rank(&right))
                    .map(|(left, right)| left.cmp(&right))
            }
        };
        Ok(match compare.operator {
            Operator::Less => order.is_some_and(Ordering::is_lt),
            Operator::LessOrEqual => order.is_some_and(Ordering::is_le),
            Operator::Greater => order.is_some_and(Ordering::is_gt),
            Operator::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
            operator => order.is_some_and(Ordering::is_eq) == (operator == Operator::Equal),
        })
    }

    fn edit(
        &mut self,
        source: Cow<'a, str>,
        edit: &'a Spanned<Edit>,
    ) -> Result<Cow<'a, str>, Halt> {
        match &edit.node {
            Edit::Extract { begin, end } => {
                let part = self
                    .extract(&source, begin, end, edit.span)?
                    .unwrap_or(0..0);
                Ok(match source {
                    Cow::Borrowed(source) => Cow::Borrowed(&source[part]),
                    Cow::Owned(source) => {
                        self.meter.spend(part.len(), edit.span)?;
                        Cow::Owned(source[part].to_owned())
                    }
                })
            }
            Edit::Replace {
                find,
                replacement,
                as_product,
            } => {
                if let (Needle::Computed { text: sought, .. }, None) = (find, replacement)
                    && let Make::Variable(slot) = sought.node
                    && let Some(doubts) = &mut self.doubts
                {
                    let sought = self
                        .context
                        .value(&self.variables[slot].variable.key)
                        .into_text();
                    doubts::removed(doubts, edit.span, &source, &sought, as_product.as_deref());
                }
                let replaced = self.replace(&source, find, replacement.as_ref(), edit.span)?;
                Ok(replaced.map_or(source, Cow::Owned))
            }
        }
    }

    fn extract(
        &mut self,
        text: &str,
        begin: &'a [Step],
        end: &'a [Step],
        span: Span,
    ) -> Result<Option<Range<usize>>, Halt> {
        let Some(start) = self.walk(text, 0, begin, |found| found.start, span)? else {
            return Ok(None);
        };
        let stop = if end.is_empty() {
            Some(text.len())
        } else {
            self.walk(text, start, end, |found| found.end, span)?
        };
        Ok(stop.filter(|&stop| stop >= start).map(|stop| start..stop))
    }

    /// Follows steps from `at`. A search lands where `land` says; one that fails ends the walk.
    fn walk(
        &mut self,
        text: &str,
        mut at: usize,
        steps: &'a [Step],
        land: impl Fn(Range<usize>) -> usize,
        span: Span,
    ) -> Result<Option<usize>, Halt> {
        if matches!(steps.first(), Some(Step::Move(..0))) {
            at = text.len();
        }
        for step in steps {
            at = match step {
                Step::Move(count) => {
                    let to = search::moved(text, at, *count);
                    self.meter.spend(to.abs_diff(at), span)?;
                    to
                }
                Step::Search(needle) => match self.find(needle, text, at, span)? {
                    Some(found) => land(found),
                    None => return Ok(None),
                },
            };
        }
        Ok(Some(at))
    }

    /// The text with every match replaced, unless there is none.
    fn replace(
        &mut self,
        text: &str,
        find: &'a Needle,
        replacement: Option<&'a Text>,
        span: Span,
    ) -> Result<Option<String>, Halt> {
        let mut matches = Vec::new();
        self.each_match(find, text, 0, span, |found| {
            matches.extend((!found.is_empty()).then_some(found));
            ControlFlow::Continue(())
        })?;
        if matches.is_empty() {
            return Ok(None);
        }
        let replacement =
            replacement.map_or(Ok("".into()), |replacement| self.value(replacement))?;
        let removed: usize = matches.iter().map(Range::len).sum();
        let length =
            (text.len() - removed).saturating_add(matches.len().saturating_mul(replacement.len()));
        self.meter.grow(
            length,
            length + matches.len() * search::STEPS_OF_A_MATCH,
            span,
        )?;

        let (mut out, mut copied) = (String::with_capacity(length), 0);
        for found in matches {
            out.extend([&text[copied..found.start], &replacement]);
            copied = found.end;
        }
        Ok(Some(out + &text[copied..]))
    }

    #[inline]
    fn find(
        &mut self,
        needle: &'a Needle,
        text: &str,
        from: usize,
        span: Span,
    ) -> Result<Option<Range<usize>>, Halt> {
        if let Needle::Constant {
            finder,
            folds: false,
        } = needle
        {
            let found = finder.find(&text.as_bytes()[from..]);
            self.meter.spend(found.unwrap_or(text.len() - from), span)?;
            return Ok(found.map(|at| from + at..from + at + finder.needle().len()));
        }
        let mut first = None;
        self.each_match(needle, text, from, span, |found| {
            first = Some(found);
            ControlFlow::Break(())
        })?;
        Ok(first)
    }

    fn each_match(
        &mut self,
        needle: &'a Needle,
        text: &str,
        from: usize,
        span: Span,
        visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
    ) -> Result<(), Halt> {
        self.meter.spend(text.len() - from, span)?;
        match needle {
            Needle::Constant { finder, folds } => {
                search::each_text(finder, *folds, text, from, visit)
            }
            Needle::Computed {
                text: sought,
                folds,
            } => {
                let sought = self.read(sought)?;
                let sought = if *folds {
                    folded(&sought).into()
                } else {
                    sought
                };
                search::each_text(
                    &memchr::memmem::Finder::new(sought.as_bytes()),
                    *folds,
                    text,
                    from,
                    visit,
                );
            }
            Needle::Linear(pattern) => {
                return search::each_linear(pattern, text, from, &mut self.meter.budget, visit)
                    .map_err(|_| Halt::Steps(span));
            }
            #[cfg(feature = "regex")]
            Needle::Regex(regex) => {
                return regex.each_match(text, from, |steps| self.meter.spend(steps, span), visit);
            }
        }
        Ok(())
    }
}
