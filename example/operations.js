// The Glasshouse API's operations, over data in memory. server.js has already checked their input.

import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * @typedef {object} Reply
 * @property {number} [status]
 * @property {Record<string, string | number>} [headers]
 * @property {object} [json]
 * @property {Iterable<unknown> | AsyncIterable<string>} [body]
 */
/** @typedef {{ plant: Record<string, any>, care: object[], photo?: { type: string, bytes: Buffer } }} Entry */

/** @type {Record<string, { celsius: number, humidity: number }>} */
const ZONES = {
  tropical: { celsius: 27, humidity: 80 },
  temperate: { celsius: 19, humidity: 60 },
  arid: { celsius: 31, humidity: 22 },
};

const FIRST_PLANTS = [
  { name: "Swiss cheese plant", species: "Monstera deliciosa", zone: "tropical", heightCm: 92.5, labels: ["climber"] },
  { name: "Meyer lemon", species: "Citrus × meyeri", zone: "temperate", heightCm: 140, labels: ["edible", "tree"] },
  { name: "Living stones", species: "Lithops lesliei", zone: "arid", heightCm: null, labels: ["succulent"] },
];

export class Problem extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** @returns {Record<string, (parameters: Record<string, any>, body: any) => Reply | Promise<Reply>>} by operationId */
export function createOperations() {
  /** @type {Map<number, Entry>} */
  const entries = new Map();
  let lastId = 0;

  /** @param {object} fields */
  function add(fields) {
    const plant = { id: ++lastId, ...writable(fields) };
    entries.set(plant.id, { plant, care: [] });
    return plant;
  }

  /** @param {number} id */
  function find(id) {
    const entry = entries.get(id);
    if (!entry) throw new Problem(404, `There is no plant ${id}.`);
    return entry;
  }

  FIRST_PLANTS.forEach(add);
  find(1).care.push({ kind: "watering", millilitres: 400, at: new Date().toISOString() });
  find(1).photo = { type: "image/png", bytes: readFileSync(new URL("../icons/icon-128.png", import.meta.url)) };

  return {
    listPlants({ zone, label = [], limit }) {
      const plants = [...entries.values()]
        .map(({ plant }) => plant)
        .filter((plant) => !zone || plant.zone === zone)
        .filter((plant) => label.every((/** @type {string} */ wanted) => plant.labels?.includes(wanted)));
      return { headers: { "x-total-count": plants.length }, json: plants.slice(0, limit) };
    },
    addPlant(_, fields) {
      const plant = add(fields);
      return { status: 201, headers: { location: `/v1/plants/${plant.id}` }, json: plant };
    },
    getPlant: ({ plantId }) => ({ json: find(plantId).plant }),
    updatePlant: ({ plantId }, fields) => ({ json: Object.assign(find(plantId).plant, writable(fields)) }),
    removePlant({ plantId }) {
      entries.delete(find(plantId).plant.id);
      return { status: 204 };
    },
    getPhoto({ plantId }) {
      const { photo } = find(plantId);
      if (!photo) throw new Problem(404, `Plant ${plantId} has no photo.`);
      return { headers: { "content-type": photo.type }, body: photo.bytes };
    },
    async uploadPhoto({ plantId }, form) {
      const entry = find(plantId);
      const file = form.get("file");
      if (!/^image\/(png|jpeg)$/.test(file?.type)) throw new Problem(422, "`file` must be a PNG or a JPEG.");
      entry.photo = { type: file.type, bytes: Buffer.from(await file.arrayBuffer()) };
      entry.plant.photo = { caption: form.get("caption") ?? "", bytes: file.size };
      return { json: entry.plant };
    },
    listCare: ({ plantId }) => ({ json: find(plantId).care }),
    logCare({ plantId }, fields) {
      const care = { ...fields, at: new Date().toISOString() };
      find(plantId).care.push(care);
      return { status: 201, json: care };
    },
    getClimate: () => ({ json: Object.keys(ZONES).map(reading) }),
    streamClimate: ({ zone, count }) => ({
      headers: { "content-type": "text/event-stream", "cache-control": "no-store" },
      body: readingEvents(zone, count),
    }),
  };
}

/** @param {Record<string, any>} fields */
function writable({ id, photo, ...fields }) {
  return fields;
}

/** @param {string} zone */
function reading(zone) {
  const drift = Math.sin(Date.now() / 5000);
  const { celsius, humidity } = ZONES[zone];
  const at = new Date().toISOString();
  return { zone, celsius: Number((celsius + drift).toFixed(1)), humidity: Math.round(humidity - 3 * drift), at };
}

/**
 * @param {string} zone
 * @param {number} count
 */
async function* readingEvents(zone, count) {
  for (let sent = 0; sent < count; sent++) {
    if (sent > 0) await sleep(1000);
    yield `event: reading\ndata: ${JSON.stringify(reading(zone))}\n\n`;
  }
}
