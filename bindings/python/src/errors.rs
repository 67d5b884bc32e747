//! Rust's errors as Python's.

use std::fmt::Display;
use std::io;

use hypso::{Diagnostic, export};
use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, PyResult, import_exception};

import_exception!(hypso._errors, ConfigError);

pub(crate) fn config_error(mistakes: Diagnostic) -> PyErr {
    let (line, column) = mistakes.line_and_column().unzip();
    ConfigError::new_err((
        mistakes.to_string(),
        mistakes.file().to_owned(),
        line,
        column,
    ))
}

pub(crate) fn value_error(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub(crate) fn export_error(error: export::Error) -> PyErr {
    match &error {
        export::Error::Write { cause, .. } => {
            io::Error::new(cause.kind(), error.to_string()).into()
        }
        _ => value_error(error),
    }
}

/// The choice of this name, or an error that lists them all.
pub(crate) fn choose<T: Copy>(noun: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(known, _)| *known == name);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(known, _)| known).collect();
        value_error(format!(
            "there is no {noun} `{name}`; choose from {}",
            names.join(", ")
        ))
    })
}
