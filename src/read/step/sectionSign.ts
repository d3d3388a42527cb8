const [LF, CR, QUOTE] = [10, 13, 39];

/**
 * `\S\'` is the section sign. By the standard its quote stands alone, but many writers double it.
 * Gives the position of the sign's last quote, or -1 if the quote at `at` is an ordinary one.
 */
export function sectionSignEnd(codeAt: (position: number) => number | undefined, at: number): number {
  function step(from: number, by: number): number {
    let position = from + by;
    while (codeAt(position) === LF || codeAt(position) === CR) position += by;
    return position;
  }
  let before = at;
  for (const expected of "\\S\\") {
    before = step(before, -1);
    if (codeAt(before) !== expected.charCodeAt(0)) return -1;
  }
  let [after, quotes] = [step(at, 1), 0];
  for (; codeAt(after) === QUOTE; quotes++) after = step(after, 1);
  while (codeAt(after) === 32) after++;
  // An odd number of quotes closes a string, and an even number does not; the reading that fits what follows is right.
  const ends = ",)".includes(String.fromCharCode(codeAt(after) ?? 0));
  return quotes > 0 && (quotes % 2 === 1) !== ends ? step(at, 1) : at;
}
