//! The module `distortion._native`: the engine's requests and answers as JSON, a Python function as
//! an opponent, and exact numbers. The package in `python/` is the only caller.

#![cfg(feature = "python")]

mod number;
mod request;
mod rule;
mod running;

use pyo3::prelude::*;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn command_line(py: Python, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| distortion::front_end::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", distortion_engine::VERSION)?;
    module.add_class::<number::Exact>()?;
    module.add_function(wrap_pyfunction!(command_line, module)?)?;
    module.add_function(wrap_pyfunction!(running::run, module)?)
}
