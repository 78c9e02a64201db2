/** "a, b or c" */
export function oneOf(choices: readonly string[]): string {
  return choices.length < 2 ? choices.join('') : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(replaced, previous[column] + 1, current[column - 1] + 1));
    }
    previous = current;
  }
  return previous[b.length];
}

/** " Did you mean x?" if one of the choices is a slip of the finger away, else nothing. */
export function didYouMean(typed: string, choices: readonly string[]): string {
  const [best] = choices
    .map((choice) => ({ choice, distance: editDistance(typed.slice(0, 40).toLowerCase(), choice) }))
    .sort((a, b) => a.distance - b.distance);
  return best && best.distance <= Math.min(2, typed.length - 2) ? ` Did you mean ${best.choice}?` : '';
}
