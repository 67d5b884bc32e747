//! Keeping the process's memory near what it really holds.

use hypso_config::Config;
use hypso_config::schema::Layer;

/// Call it before any thread starts.
///
/// glibc gives each thread a heap of its own, and what one frees the others cannot use. River tiles
/// are made and dropped by all threads in turn, which took an export from 490 MB to 890.
pub fn suit_allocator_to(config: &Config) {
    let is_rivers = |layer: &Layer| matches!(layer, Layer::Rivers(_));

    if config.active_layers().any(is_rivers) {
        share_one_heap();
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "glibc's setting has no safe wrapper")]
fn share_one_heap() {
    // SAFETY: it takes two integers, and no other thread is allocating yet.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn share_one_heap() {}
