//! What a host offers, as far as a project has said.

use std::collections::HashMap;

use crate::host::{Context, Function, Host, Value, Variable};
use crate::text::fold::folded;

/// Each variable's key is its name.
#[derive(Clone, Default)]
pub(crate) struct Declarations {
    /// `None` means that any name is accepted as a variable.
    pub variables: Option<Vec<Variable<String>>>,
    pub functions: Vec<Function>,
    pub sample: Option<Sample>,
}

#[derive(Clone, Default)]
pub(crate) struct Sample(HashMap<String, Value<'static>>);

impl Context<String> for Sample {
    fn value(&self, name: &String) -> Value<'_> {
        self.0.get(name).cloned().unwrap_or_default()
    }
}

impl Declarations {
    /// Adds sample values. A name that matches no variable is declared without a type.
    pub fn with_sample(
        mut self,
        values: impl IntoIterator<Item = (String, Value<'static>)>,
    ) -> Self {
        let (variables, sample) = (
            self.variables.get_or_insert_default(),
            self.sample.get_or_insert_default(),
        );
        let names = variables.iter().flat_map(|variable| {
            variable
                .names
                .iter()
                .map(|name| (folded(name), variable.key.clone()))
        });
        let keys: HashMap<String, String> = names.collect();
        for (name, value) in values {
            let key = keys.get(&folded(&name)).cloned().unwrap_or_else(|| {
                variables.push(Variable::untyped(&name, name.clone()));
                name
            });
            sample.0.insert(key, value);
        }
        self
    }

    /// The same for `--var`s, if there are any.
    pub fn with_values(self, values: &[(String, String)]) -> Self {
        if values.is_empty() {
            self
        } else {
            self.with_sample(
                values
                    .iter()
                    .map(|(name, value)| (name.clone(), value.clone().into())),
            )
        }
    }

    pub fn host(&self) -> Host<String> {
        let host = self
            .functions
            .iter()
            .cloned()
            .fold(Host::new(), Host::function);
        match &self.variables {
            Some(variables) => variables.iter().cloned().fold(host, Host::variable),
            None => host.any_name(str::to_owned),
        }
    }
}
