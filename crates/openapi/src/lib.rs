//! OpenAPI documents, schemas and requests, with no I/O and no DOM.
