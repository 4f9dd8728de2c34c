//! The module `distortion._native`: the engine's requests and answers as JSON, a Python function as
//! an opponent, exact numbers, and the regions of a traced rule. The package in `python/` is the only caller.

#![cfg(feature = "python")]

mod number;
mod region;
mod request;
mod rule;
mod running;
mod setting;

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
    module.add_class::<region::Region>()?;
    module.add_function(wrap_pyfunction!(command_line, module)?)?;
    module.add_function(wrap_pyfunction!(running::seconds, module)?)?;
    module.add_function(wrap_pyfunction!(running::run, module)?)
}
