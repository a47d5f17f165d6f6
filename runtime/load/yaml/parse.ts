import { isAlias, isMap, isScalar, type ParsedNode, type YAMLMap } from "yaml";
import { type Place, show } from "../../block/problems.ts";
import { LIMITS } from "../limits.ts";
import { fail, type Report } from "../reporting.ts";
import type { Entry, Node } from "./node.ts";
import { readSyntax } from "./reading.ts";
import { refuseFalseIndent, refuseSplitValue } from "./syntax.ts";

/** Throws if the text is no YAML, and reports what can be passed over. `name` is how messages call the file. */
export function parseYaml(source: string, name: string, file: string | undefined, report: Report): Node {
  if (source.length > LIMITS.fileCharacters) {
    const message = `the file has ${source.length} characters, and the limit is ${LIMITS.fileCharacters}`;
    fail([{ file: name, line: 1, column: 1 }], message, "keep long lists of samples in files of their own");
  }
  const { contents, placeAt } = readSyntax(source, name);

  const anchors = new Map<string, { node: Node; values: number }>();
  let values = 0;

  function count(more: number, place: Place, what: string): void {
    values += more;
    if (values > LIMITS.fileValues)
      fail([place], `${what} takes the file over the limit of ${LIMITS.fileValues} values`);
  }

  function convert(yaml: ParsedNode | null, near: Place, depth: number): Node {
    const place = yaml ? placeAt(yaml.range[0]) : near;
    if (!yaml) return { kind: "scalar", value: null, text: "", place, file };
    if (isAlias(yaml)) {
      const anchor = anchors.get(yaml.source) ?? fail([place], `no anchor &${yaml.source} ends before this alias`);
      count(anchor.values, place, `expanding the alias *${yaml.source}`);
      if (depth + depthOf(anchor.node) > LIMITS.nesting) tooDeep(place);
      return anchor.node;
    }
    if (depth > LIMITS.nesting) tooDeep(place);
    const before = values;
    count(1, place, "this value");
    const node = contentOf(yaml, place, depth);
    if (yaml.anchor) anchors.set(yaml.anchor, { node, values: values - before });
    return node;
  }

  function contentOf(
    yaml: Exclude<ParsedNode, { source: string; resolve: unknown }>,
    place: Place,
    depth: number,
  ): Node {
    if (isScalar(yaml)) {
      const { value, source: text } = yaml;
      const usable =
        typeof value === "boolean" || value === null || (typeof value === "number" && Number.isFinite(value));
      return { kind: "scalar", value: usable ? value : text, text, place, file };
    }
    if (yaml.flow) refuseSplitValue(yaml, placeAt);
    if (isMap(yaml)) return { kind: "map", entries: entriesOf(yaml, place, depth), place, file };
    return { kind: "list", items: yaml.items.map((item) => convert(item, place, depth + 1)), place, file };
  }

  function entriesOf(yaml: YAMLMap.Parsed, place: Place, depth: number): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const merged: [string, Entry][] = [];
    for (const pair of yaml.items) {
      const key = convert(pair.key, place, depth + 1);
      if (key.kind !== "scalar") fail([key.place], "a key must be a name, not a list or a mapping");
      refuseFalseIndent(key.text, key.place);
      const node = convert(pair.value, key.place, depth + 1);
      const earlier = entries.get(key.text);
      if (key.text === "<<") {
        for (const part of node.kind === "list" ? node.items : [node]) {
          if (part.kind !== "map") fail([key.place], "<< merges mappings only");
          for (const entry of part.entries) merged.push(entry);
        }
      } else if (earlier) {
        const message = `${show(key.text)} is given twice, first on line ${earlier.key.line}`;
        report({ message, fix: "remove or rename one of them", places: [key.place] });
      } else entries.set(key.text, { key: key.place, node });
    }
    for (const [key, entry] of merged) if (!entries.has(key)) entries.set(key, entry);
    return entries;
  }

  return convert(contents, placeAt(0), 0);
}

function depthOf(node: Node): number {
  if (node.kind === "scalar") return 0;
  const inner = node.kind === "list" ? node.items : [...node.entries.values()].map((entry) => entry.node);
  return inner.reduce((most, each) => Math.max(most, 1 + depthOf(each)), 0);
}

function tooDeep(place: Place): never {
  fail([place], `lists and mappings are nested deeper than the limit of ${LIMITS.nesting}`);
}
