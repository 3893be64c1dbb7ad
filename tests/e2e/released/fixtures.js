// The files in tests/released, and their way out of a browser and back in.

import { readFileSync } from "node:fs";

export const RELEASED = new URL("../../released/", import.meta.url);

export function readFixture(name, version = "0.1.0") {
  return readFileSync(new URL(`${version}/${name}`, RELEASED), "utf8");
}

/** Servers get new ports in each run. `before` and `after` give each server's port by its name. */
export function movePorts(text, before, after) {
  const moved = new Map(Object.keys(before).map((name) => [String(before[name]), after[name]]));
  return text.replace(/(?<=127\.0\.0\.1(?::|%3A))\d+/g, (port) => moved.get(port) ?? port);
}

/** Runs in an extension page. Gives every IndexedDB database, whose values are all blobs of text. */
export async function readDatabases() {
  const settled = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  const databases = [];
  for (const { name, version } of await indexedDB.databases()) {
    const database = await settled(indexedDB.open(name));
    const stores = {};
    for (const storeName of database.objectStoreNames) {
      const store = database.transaction(storeName).objectStore(storeName);
      const [keys, blobs] = await Promise.all([settled(store.getAllKeys()), settled(store.getAll())]);
      const describe = async (blob, index) => ({
        key: keys[index],
        type: blob.type,
        fileName: blob.name,
        text: await blob.text(),
      });
      stores[storeName] = await Promise.all(blobs.map(describe));
    }
    database.close();
    databases.push({ name, version, stores });
  }
  return databases;
}

/** Runs in an extension page. Replaces databases with what `readDatabases` gave. */
export async function writeDatabases(databases) {
  const settled = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  for (const { name, version, stores } of databases) {
    await settled(indexedDB.deleteDatabase(name));
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [storeName, entries] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(storeName);
        for (const { key, type, fileName, text } of entries) {
          store.put(fileName ? new File([text], fileName, { type }) : new Blob([text], { type }), key);
        }
      }
    };
    (await settled(opening)).close();
  }
}
