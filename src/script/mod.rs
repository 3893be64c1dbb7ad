//! Users' plugins, in JavaScript.
