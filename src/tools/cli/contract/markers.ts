/** Git makes a marker seven characters long, unless `conflict-marker-size` says more. */
const MARKER = /^([<|=>])\1{6,}( |\r?$)/;

/** The two versions of a text that holds git's conflict markers, in any of its styles. */
export function sidesOf(text: string): [ours: string, theirs: string] | undefined {
  const ours: string[] = [];
  const theirs: string[] = [];
  // After `|` comes the common ancestor, which belongs to neither side.
  const takersAfter: Record<string, string[][]> = {
    '<': [ours],
    '|': [],
    '=': [theirs],
    '>': [ours, theirs],
  };
  let takers: string[][] | undefined;
  for (const line of text.split('\n')) {
    const [, marker] = MARKER.exec(line) ?? [];
    if (marker) takers = takersAfter[marker];
    else for (const side of takers ?? [ours, theirs]) side.push(line);
  }
  return takers && [ours.join('\n'), theirs.join('\n')];
}
