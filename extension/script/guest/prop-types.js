// As in a production build of React, prop types can be declared and are not checked.

/** @type {any} */
const anyType = new Proxy(() => anyType, { get: () => anyType });

export default anyType;
