//! `hyperlens._engine`: converts Python's values for `hyperlens::binding`, and frees the GIL while that works.
//!
//! `hyperlens/_engine.pyi` gives the types as Python sees them.

mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use hyperlens::Error;
use hyperlens::binding::{self, Given, Severity, Watch};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use values::{PyTable, files_of, pieces_of, table_of};

/// Runs `work` without the GIL. `observer` is told of its progress and messages, and makes the exception for an error.
/// Ctrl-C, or any other exception in the meantime, stops the work and is raised.
fn watched<T: Send>(observer: &Bound<PyAny>, work: impl FnOnce(&Watch) -> hyperlens::Result<T> + Send) -> PyResult<T> {
    let (threads, shared, mut interruption) = (observer.getattr("threads")?.extract()?, observer.as_unbound(), None);
    let goes_on = |stage: &str, fraction: f64| {
        let poll = |py: Python| py.check_signals().and_then(|()| shared.call_method1(py, "advance", (stage, fraction)));
        interruption = Python::attach(|py| poll(py).err());
        interruption.is_none()
    };
    let (result, messages) = observer.py().detach(|| Watch::run(threads, work, goes_on));
    interruption.map_or(Ok(()), Err)?;
    let messages = messages.iter().map(|(severity, message)| (*severity == Severity::Warning, pieces_of(message)));
    observer.call_method1("hear", (messages.collect::<Vec<_>>(),))?;
    result.or_else(|error| {
        let kind = match error {
            Error::Input { is_missing: true, .. } => "missing",
            Error::Output { .. } => "output",
            Error::Internal(_) => "internal",
            _ => "input",
        };
        Err(PyErr::from_value(observer.call_method1("failure", (kind, pieces_of(&error.message())))?))
    })
}

#[pyclass(frozen, module = "hyperlens._engine")]
struct Session(binding::Session);

#[pymethods]
impl Session {
    #[new]
    fn new(observer: &Bound<PyAny>, given: Given) -> PyResult<Self> {
        let in_memory = files_of(observer)?;
        watched(observer, |watch| binding::Session::open(&given, in_memory, watch)).map(Self)
    }

    fn update(&self, observer: &Bound<PyAny>, given: Given) -> PyResult<(Self, Vec<String>)> {
        let in_memory = files_of(observer)?;
        watched(observer, |watch| self.0.update(&given, in_memory, watch)).map(|(new, changes)| (Self(new), changes))
    }

    fn shortlist<'py>(&self, observer: &Bound<'py, PyAny>, given: Given) -> PyResult<(Self, PyTable<'py>)> {
        let in_memory = files_of(observer)?;
        let (marked, table) = watched(observer, |watch| self.0.shortlist(&given, in_memory, watch))?;
        Ok((Self(marked), table_of(observer.py(), table)?))
    }

    fn report(&self, observer: &Bound<PyAny>, given: Given) -> PyResult<()> {
        watched(observer, |watch| self.0.report(&given, watch))
    }

    fn check<'py>(&self, observer: &Bound<'py, PyAny>, given: Given) -> PyResult<PyTable<'py>> {
        table_of(observer.py(), watched(observer, |watch| self.0.check(&given, watch))?)
    }

    fn given_order(&self) -> Vec<u32> {
        self.0.given_order()
    }

    fn names(&self) -> Vec<&str> {
        self.0.names()
    }

    /// The names as 64-bit integers, if all of them are.
    fn numbered_names<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyByteArray>> {
        let numbers: Vec<_> =
            self.0.names().iter().map(|name| name.parse().ok().map(i64::to_ne_bytes)).collect::<Option<_>>()?;
        Some(PyByteArray::new(py, numbers.as_flattened()))
    }

    fn nodes_of_cells(&self, side: usize, cells: Vec<String>) -> Vec<Option<u32>> {
        self.0.nodes_of_cells(side, &cells)
    }

    fn sides(&self) -> Option<([&str; 2], Vec<usize>)> {
        self.0.sides()
    }

    fn end_columns(&self) -> Option<[usize; 2]> {
        self.0.end_columns()
    }

    fn is_asymmetric_matrix(&self) -> bool {
        self.0.is_asymmetric_matrix()
    }

    fn link_count(&self) -> usize {
        self.0.link_count()
    }

    fn kind_names(&self) -> &[String] {
        self.0.kind_names()
    }

    fn embed<'py>(&self, observer: &Bound<'py, PyAny>) -> PyResult<(PyTable<'py>, [f64; 4])> {
        let (table, model) = watched(observer, |watch| self.0.embed(watch))?;
        Ok((table_of(observer.py(), table)?, [model.temperature, model.gamma, model.radius, model.q]))
    }

    fn predict<'py>(&self, observer: &Bound<'py, PyAny>, given: Given) -> PyResult<PyTable<'py>> {
        let in_memory = files_of(observer)?;
        table_of(observer.py(), watched(observer, |watch| self.0.predict(&given, in_memory, watch))?)
    }

    fn doubt<'py>(&self, observer: &Bound<'py, PyAny>, given: Given) -> PyResult<PyTable<'py>> {
        table_of(observer.py(), watched(observer, |watch| self.0.doubt(&given, watch))?)
    }

    fn patterns<'py>(&self, observer: &Bound<'py, PyAny>, given: Given) -> PyResult<PyTable<'py>> {
        table_of(observer.py(), watched(observer, |watch| self.0.patterns(&given, watch))?)
    }

    fn evaluate<'py>(&self, observer: &Bound<'py, PyAny>, given: Given) -> PyResult<PyTable<'py>> {
        let in_memory = files_of(observer)?;
        table_of(observer.py(), watched(observer, |watch| self.0.evaluate(&given, in_memory, watch))?)
    }

    fn explain(&self, observer: &Bound<PyAny>, given: Given) -> PyResult<[String; 2]> {
        let in_memory = files_of(observer)?;
        watched(observer, |watch| self.0.explain(&given, in_memory, watch))
    }

    fn new_nodes(&self) -> Vec<u32> {
        self.0.new_nodes()
    }

    fn render(&self, observer: &Bound<PyAny>, given: Given) -> PyResult<Vec<u8>> {
        let in_memory = files_of(observer)?;
        watched(observer, |watch| self.0.render(&given, in_memory, watch))
    }

    fn positions(&self, observer: &Bound<PyAny>, given: Given) -> PyResult<Vec<[f64; 2]>> {
        watched(observer, |watch| self.0.positions(&given, watch))
    }

    fn save(&self, observer: &Bound<PyAny>, path: PathBuf) -> PyResult<()> {
        watched(observer, |watch| self.0.save(&path, watch))
    }
}

#[pyfunction]
fn generate<'py>(observer: &Bound<'py, PyAny>, given: Given) -> PyResult<Vec<PyTable<'py>>> {
    let tables = watched(observer, |watch| binding::generate(&given, watch))?;
    tables.into_iter().map(|table| table_of(observer.py(), table)).collect()
}

#[pyfunction]
fn sweep<'py>(observer: &Bound<'py, PyAny>, name: &str, given: Given) -> PyResult<PyTable<'py>> {
    let in_memory = files_of(observer)?;
    table_of(observer.py(), watched(observer, |watch| binding::sweep(name, &given, in_memory, watch))?)
}

#[pyfunction]
fn flags_of(command: &str) -> Vec<(&'static str, &'static str, Option<String>)> {
    binding::flags_of(command)
}

#[pyfunction]
fn run_program(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| hyperlens::run_program_on(words))
}

#[pymodule]
mod _engine {
    #[pymodule_export]
    use super::{Session, flags_of, generate, run_program, sweep};
    #[pymodule_export]
    const MAX_NODES: u64 = super::binding::MAX_NODES;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
