//! How a call ends.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use hypso::{Diagnostic, Refusal};

/// What came of a call. Unless it is OK, `hypso_last_error` says more.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HypsoStatus {
    /// It did what was asked.
    Ok = 0,
    /// A pointer is null, a text is not UTF-8, or a number makes no sense.
    InvalidArgument = 1,
    /// The config cannot be read or has mistakes, or a param does not suit it.
    InvalidConfig = 2,
    /// A buffer is too short, and was left as it was.
    ShortBuffer = 3,
    /// A fault in hypso itself.
    InternalError = 4,
}

pub(crate) struct Failure {
    pub status: HypsoStatus,
    pub message: String,
}

impl Failure {
    pub(crate) fn invalid(message: String) -> Self {
        Self {
            status: HypsoStatus::InvalidArgument,
            message,
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(mistakes: Diagnostic) -> Self {
        Self {
            status: HypsoStatus::InvalidConfig,
            message: mistakes.to_string(),
        }
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::invalid(refusal.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The message of this thread's last failed call, or "". It lasts until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn hypso_last_error() -> *const c_char {
    // A thread that is ending has none.
    let message = LAST_ERROR.try_with(|message| message.borrow().as_ptr());
    message.unwrap_or(c"".as_ptr())
}

/// Runs the body of a function, so that its failure or its panic becomes a status.
pub(crate) fn guarded(body: impl FnOnce() -> Result<(), Failure>) -> HypsoStatus {
    let failure = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return HypsoStatus::Ok,
        Ok(Err(failure)) => failure,
        Err(panic) => {
            let formatted = panic.downcast_ref::<String>().map(String::as_str);
            let cause = formatted.or(panic.downcast_ref::<&str>().copied());
            Failure {
                status: HypsoStatus::InternalError,
                message: format!(
                    "a fault in hypso: {}",
                    cause.unwrap_or("no cause was given")
                ),
            }
        }
    };

    _ = LAST_ERROR.try_with(|message| message.replace(c_text(&failure.message)));
    failure.status
}

/// A zero would end it early, so each becomes U+FFFD.
pub(crate) fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_with_its_cause() {
        let status = guarded(|| panic!("a\0{}", String::from("0")));

        assert_eq!(status, HypsoStatus::InternalError);
        LAST_ERROR.with_borrow(|message| {
            assert_eq!(message.to_str(), Ok("a fault in hypso: a\u{fffd}0"));
        });
    }
}
