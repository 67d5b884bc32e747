//! `hypso._native`. The package beside it gives these their defaults, shapes and documentation.
//!
//! `terrain` and `noise` are its classes, and `export` is one of the first's methods. All long
//! `work` leaves the GIL, and failures become Python's `errors`.

mod errors;
mod export;
mod noise;
mod terrain;
mod work;

#[pyo3::pymodule]
mod _native {
    use numpy::{PyArray1, PyArrayMethods};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::noise::Noise;
    #[pymodule_export]
    use crate::terrain::{Grid, Terrain};

    /// Those that this process may use, which in a container are fewer than `os.cpu_count`.
    #[pyfunction]
    fn cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The `numpy` crate runs Python code on its first use, and panics if Ctrl-C stops that. Here
    /// it is an ordinary error.
    #[pymodule_init]
    fn load_numpy(module: &Bound<'_, PyModule>) -> PyResult<()> {
        numpy::get_array_module(module.py())?;
        PyArray1::<f32>::zeros(module.py(), 0, false).try_readonly()?;
        Ok(())
    }
}
