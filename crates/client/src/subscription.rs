/// Something that lasts until this is dropped, such as an event listener.
#[must_use = "dropping a subscription ends it"]
#[derive(Default)]
pub struct Subscription(Option<Box<dyn FnOnce()>>);

impl Subscription {
    /// Runs `end` when dropped.
    pub fn new(end: impl FnOnce() + 'static) -> Self {
        Self(Some(Box::new(end)))
    }

    /// Lets it last as long as the page does.
    pub fn forever(self) {
        std::mem::forget(self);
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        if let Some(end) = self.0.take() {
            end();
        }
    }
}
