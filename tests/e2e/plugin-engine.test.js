// The built script engine, in Node: what runs inside it, its limits, and what the options page is told.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

// Node's own `fetch` reads no files.
globalThis.fetch = async (url) =>
  new Response(await readFile(new URL(url)), { headers: { "content-type": "application/wasm" } });
const { inspectPlugin } = await import("../../dist/chrome/script/inspect.js");

const inspect = async (source) => JSON.parse(await inspectPlugin(source));
const PRELUDE = `import Im, { List, Map, fromJS, is } from "immutable"; import { createSelector } from "reselect";
  import PropTypes from "prop-types"; const map = Map({ b: 2, a: 1 }), list = List([3, 1, 2]);`;

test("the library gives the same results as its models", async () => {
  const cases = {
    "[map.size, map.get('a'), map.get('x', 0), map.has('b'), map.first(), map.last(), map.isEmpty()]": [
      2,
      1,
      0,
      true,
      2,
      1,
      false,
    ],
    "[map.set('c', 3).keySeq(), map.delete('b'), map]": [["b", "a", "c"], { a: 1 }, { b: 2, a: 1 }],
    "[map.update('x', 5, (it) => it + 1).get('x'), map.merge({ a: 9 }, Map({ z: 0 }))]": [6, { b: 2, a: 9, z: 0 }],
    "[Map().setIn(['a', 'b'], 1), fromJS({ a: [{ b: 1 }] }).getIn(['a', 0, 'b']), map.hasIn(['a', 'b'])]": [
      { a: { b: 1 } },
      1,
      false,
    ],
    "map.map((value, key) => key + value).valueSeq().join('|')": "b2|a1",
    "[map.sortBy((_, key) => key).entrySeq(), map.filterNot((it) => it > 1), map.toArray()]": [
      [
        ["a", 1],
        ["b", 2],
      ],
      { a: 1 },
      [
        ["b", 2],
        ["a", 1],
      ],
    ],
    "[list.get(-1), list.push(4).size, list.delete(0), list.sort(), list.reverse(), list.slice(1).get(0)]": [
      2,
      4,
      [1, 2],
      [1, 2, 3],
      [2, 1, 3],
      1,
    ],
    "[list.concat(list, [7]).count(), list.indexOf(1), list.includes(5), list.find((it) => it < 3)]": [7, 1, false, 1],
    "[list.reduce((a, b) => a + b), list.reduce((a, b) => a + b, 'x'), list.every((it) => it > 1)]": [6, "x312", false],
    "[is(fromJS({ a: [1] }), fromJS({ a: [1] })), is(map, list), Map.isMap(list), List.isList(list)]": [
      true,
      false,
      false,
      true,
    ],
    "Array.isArray(fromJS({ a: [1] }).toJS().a)": true,
    "((select) => select(Map({ a: 1 })) === select(map))(createSelector((it) => it.get('a'), (a) => ({ a })))": true,
    "[new URL('../b?q', 'https://a.test:8/x/y').href, atob(btoa('é')), typeof PropTypes.shape({}).isRequired]": [
      "https://a.test:8/b?q",
      "é",
      "function",
    ],
    "React.cloneElement(React.createElement('p', { key: 1, id: 'a' }, 'x'), { id: 'b' })": {
      type: "p",
      key: "1",
      props: { id: "b", children: "x" },
    },
  };
  const { error } = await inspect(`${PRELUDE} throw new Error(JSON.stringify([${Object.keys(cases)}]));`);
  assert.deepEqual(JSON.parse(error.message), Object.values(cases));
});

test("a mistake is named, with its line", async () => {
  const check = async (source, message, line) => {
    const { error } = await inspect(source);
    assert.match(error?.message ?? "", message, source);
    assert.equal(error.line, line, source);
  };
  await check("\n\nexport default <p/>;", /^SyntaxError/, 3);
  await check(`${PRELUDE}\nmap.groupBy();`, /Collection\.groupBy is not available/, 3);
  await check(`${PRELUDE} Im.Set();`, /Im\.Set is not available/, 2);
  await check("React.createContext();", /React\.createContext is not available/, 1);
  await check("React.createElement('p', { ref: {} });", /ref prop is not available/, 1);
  await check("new URL('https://a.test').searchParams;", /URL\.searchParams is not available/, 1);
  await check("fetch('/');", /'fetch' is not defined/, 1);
  await check("import pad from 'left-pad';", /Cannot import "left-pad"/);
  await check("import './wire.js';", /Cannot import "\.\/wire\.js"/);
  await check("export const plugin = {};", /exports nothing to load/);
  await check("export default 7;", /7 is neither/);
  await check("await new Promise(() => {});", /never finished/);
  await check("export default {}; export const settings = [{ name: 'a', type: 'date' }];", /a type that is one of/);
  await check(
    "export default {}; export const settings = [{ name: 'a', type: 'number', default: '1' }];",
    /must be a number/,
  );
});

test("no way of running on escapes the limits", async () => {
  const check = async (source, message) => assert.match((await inspect(source)).error.message, message, source);
  await check("const spin = async () => { for (;;); }; for (;;) spin().catch(() => {});", /more than 2 seconds/);
  await check("for (;;) await null;", /more than 2 seconds/);
  await check("/^(a+)+$/.test('a'.repeat(60) + 'b');", /more than 2 seconds/);
  await check("Array.prototype.indexOf.call({ length: 2 ** 50 }, 1);", /indexOf on \d+ items/);
  await check("try { new ArrayBuffer(15e7); } catch {}", /more than 128 MB/);
  await check("const down = () => [down()]; down();", /stack overflow|nested too deeply/);
  await check("JSON.parse('['.repeat(1e6));", /stack overflow|nested too deeply/);
});

test("declared settings reach the options page", async () => {
  const settings = [{ name: "mode", type: "string", label: "Mode", enum: ["a", "b"], default: "a", secret: false }];
  assert.deepEqual(await inspect(`export default {}; export const settings = ${JSON.stringify(settings)};`), {
    settings,
  });
});
