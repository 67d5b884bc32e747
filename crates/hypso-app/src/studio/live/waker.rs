//! A window that has nothing to do sleeps, so other threads wake it when they have news.

use bevy::prelude::World;
use bevy::winit::{EventLoopProxy, EventLoopProxyWrapper, WinitUserEvent};

/// It does nothing in an app that has no window.
#[derive(Clone)]
pub(super) struct Waker(Option<EventLoopProxy<WinitUserEvent>>);

impl Waker {
    pub(super) fn new(world: &World) -> Self {
        let proxy = world.get_resource::<EventLoopProxyWrapper>();
        Self(proxy.map(|proxy| (**proxy).clone()))
    }

    pub(super) fn wake(&self) {
        if let Some(proxy) = &self.0 {
            _ = proxy.send_event(WinitUserEvent::WakeUp);
        }
    }
}
