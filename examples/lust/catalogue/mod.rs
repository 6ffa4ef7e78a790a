// Generated from a JSON Schema. Do not edit.

mod catalogue;
pub use catalogue::Catalogue;
mod book;
pub use book::Book;
mod audience;
pub use audience::Audience;
mod author;
pub use author::Author;
mod person;
pub use person::Person;
mod isbn_list;
pub use isbn_list::IsbnList;
