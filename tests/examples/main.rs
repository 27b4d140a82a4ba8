//! Runs the built examples as a user would.

mod assembler;
mod calculator;
mod command_line;
mod expressions;
mod json;
mod run;
mod template;
mod textbook;
mod three_address;
