use parsling::Spanned;

pub type Name = Spanned<String>;
pub type Expr = Spanned<ExprKind>;

#[derive(Debug)]
pub enum Statement {
    Let(Name, Expr),
    /// A name, the parameters and the body.
    Function(Name, Vec<Name>, Expr),
    Print(Expr),
}

#[derive(Debug)]
pub enum ExprKind {
    Number(i64),
    Variable(Name),
    Call(Name, Vec<Expr>),
    Negation(Box<Expr>),
    /// Operators of one precedence, as in `a + b - c`.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// The condition, and the values after `then` and `else`.
    If(Box<[Expr; 3]>),
    /// Stands in for a value that could not be read.
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Less,
    Add,
    Subtract,
    Multiply,
    Divide,
}
