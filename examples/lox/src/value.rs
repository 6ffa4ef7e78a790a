//! The values of a running program.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use parsling::eval::{Scope, with_stack};

use crate::syntax::ast::Body;

#[derive(Clone)]
pub enum Value<'a> {
    Nil,
    Truth(bool),
    Number(f64),
    Text(Rc<str>),
    Clock,
    Function(Rc<Function<'a>>),
    Class(Rc<Class<'a>>),
    Instance(Rc<Instance<'a>>),
}

#[derive(Clone)]
pub struct Function<'a> {
    pub name: &'a str,
    pub body: &'a Body<'a>,
    pub scope: Scope<Value<'a>>,
    pub is_initializer: bool,
}

pub struct Class<'a> {
    pub name: &'a str,
    /// The inherited ones too.
    pub methods: HashMap<&'a str, Function<'a>>,
}

pub struct Instance<'a> {
    pub class: Rc<Class<'a>>,
    pub fields: RefCell<HashMap<&'a str, Value<'a>>>,
}

impl Value<'_> {
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Nil | Self::Truth(false))
    }
}

impl<'a> Class<'a> {
    /// The method of that name, with `this` as its object.
    pub fn bound(&self, name: &str, this: Value<'a>) -> Option<Value<'a>> {
        let mut method = self.methods.get(name)?.clone();
        method.scope = method.scope.child();
        method.scope.define_named("this", this);
        Some(Value::Function(Rc::new(method)))
    }
}

/// A linked list is as deep as a program makes it.
impl Drop for Instance<'_> {
    fn drop(&mut self) {
        with_stack(|| self.fields.get_mut().clear());
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) | (Self::Clock, Self::Clock) => true,
            (Self::Truth(a), Self::Truth(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Function(a), Self::Function(b)) => Rc::ptr_eq(a, b),
            (Self::Class(a), Self::Class(b)) => Rc::ptr_eq(a, b),
            (Self::Instance(a), Self::Instance(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => f.write_str("nil"),
            Self::Truth(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Clock => f.write_str("<native fn>"),
            Self::Function(function) => write!(f, "<fn {}>", function.name),
            Self::Class(class) => class.name.fmt(f),
            Self::Instance(instance) => write!(f, "{} instance", instance.class.name),
        }
    }
}
