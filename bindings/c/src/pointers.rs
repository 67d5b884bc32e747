//! From a caller's pointers to references. `name` is the argument's, for the message.
//!
//! Each is safe if its pointer is null, or leads to what its type says for as long as the call.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::slice;

use crate::status::{Failure, HypsoStatus};

fn check<T>(pointer: *const T, count: usize, name: &str) -> Result<(), Failure> {
    let fault = if pointer.is_null() {
        "is null"
    } else if !pointer.is_aligned() {
        "is not aligned"
    } else if count > isize::MAX as usize / size_of::<T>() {
        "cannot be that long"
    } else {
        return Ok(());
    };
    Err(Failure::invalid(format!("`{name}` {fault}")))
}

pub(crate) unsafe fn input<'a, T>(pointer: *const T, name: &str) -> Result<&'a T, Failure> {
    check(pointer, 1, name)?;
    // SAFETY: it is not null, and the caller vouches for the rest.
    Ok(unsafe { &*pointer })
}

/// It may be null if `count` is 0.
pub(crate) unsafe fn inputs<'a, T>(
    pointer: *const T,
    count: usize,
    name: &str,
) -> Result<&'a [T], Failure> {
    if count == 0 {
        return Ok(&[]);
    }
    check(pointer, count, name)?;
    // SAFETY: as above.
    Ok(unsafe { slice::from_raw_parts(pointer, count) })
}

pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str, Failure> {
    check(pointer, 1, name)?;
    // SAFETY: as above.
    let text = unsafe { CStr::from_ptr(pointer) }.to_str();
    text.map_err(|_| Failure::invalid(format!("`{name}` is not UTF-8")))
}

pub(crate) unsafe fn output<'a, T>(
    pointer: *mut T,
    name: &str,
) -> Result<&'a mut MaybeUninit<T>, Failure> {
    check(pointer, 1, name)?;
    // SAFETY: as above.
    Ok(unsafe { &mut *pointer.cast() })
}

/// The first `needed` items of a buffer called `out`. It may be null if `capacity` is 0.
pub(crate) unsafe fn outputs<'a, T>(
    pointer: *mut T,
    capacity: usize,
    needed: usize,
) -> Result<&'a mut [MaybeUninit<T>], Failure> {
    if capacity > 0 {
        check(pointer, capacity, "out")?;
    }
    if capacity < needed {
        return Err(Failure {
            status: HypsoStatus::ShortBuffer,
            message: format!("`out` has room for {capacity}, and needs it for {needed}"),
        });
    }
    if needed == 0 {
        return Ok(&mut []);
    }
    // SAFETY: as above.
    Ok(unsafe { slice::from_raw_parts_mut(pointer.cast(), needed) })
}

/// Rust may not hand out floats that were never written, as C's `malloc` leaves them.
pub(crate) fn zeroed(floats: &mut [MaybeUninit<f32>]) -> &mut [f32] {
    floats.fill(MaybeUninit::new(0.0));
    // SAFETY: each has just been written.
    unsafe { floats.assume_init_mut() }
}
