// Node 20 never inlines a WebAssembly call, which then costs more than most small functions do. Binaryen can, but
// would add 100 MB to every install. This does it on the text, which must be in folded form with named locals.

const TOKEN = /;;.*|"(?:\\.|[^"\\])*"|[()]|[^\s()]+/g;

/** Into nested arrays of words. */
function parse(text) {
  const open = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '(') open.push([]);
    else if (token === ')') open.at(-2).push(open.pop());
    else if (!token.startsWith(';;')) open.at(-1).push(token);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(' ')})` : node);

/** A function's body as a block, with its locals renamed for this one call, and their declarations. */
function asBlock([, name, ...parts], args, site) {
  const all = (kind) => parts.filter(([first]) => first === kind);
  const own = (word) => `${word}.${site}`;
  const renamed = (node) => {
    if (!Array.isArray(node)) return node;
    const [first, ...rest] = node.map(renamed);
    if (first === 'return') return ['br', own(name), ...rest];
    return first.startsWith('local.') ? [first, own(rest[0]), ...rest.slice(1)] : [first, ...rest];
  };
  const variables = [...all('param'), ...all('local')];
  const starts = variables.map(([, word, type], at) => [
    'local.set',
    own(word),
    args[at] ?? [`${type}.const`, type === 'v128' ? 'i64x2 0 0' : 0],
  ]);
  const body = parts.filter(([first]) => !['param', 'result', 'local'].includes(first)).map(renamed);
  return {
    block: ['block', own(name), ...all('result'), ...starts, ...body],
    locals: variables.map(([, word, type]) => ['local', own(word), type]),
  };
}

/** Replaces each call of a module's own functions by the function's body, but for those named in `kept`. */
export function inlined(text, kept) {
  const module = parse(text);
  const isInlined = ([kind, name]) => kind === 'func' && !Array.isArray(name) && !kept.includes(name);
  const bodies = new Map(module.filter(isInlined).map((definition) => [definition[1], definition]));
  let sites = 0;

  const withBodies = (definition) => {
    const added = [];
    const expand = (node) => {
      if (!Array.isArray(node)) return node;
      if (node[0] !== 'call' || !bodies.has(node[1])) return node.map(expand);
      const { block, locals } = asBlock(bodies.get(node[1]), node.slice(2), sites++);
      added.push(...locals);
      return expand(block);
    };
    const parts = definition.map(expand);
    const headEnd =
      parts.findLastIndex(([first]) => ['export', 'param', 'result', 'local'].includes(first)) + 1;
    return parts.toSpliced(headEnd, 0, ...added);
  };
  return print(
    module
      .filter((field) => !isInlined(field))
      .map((field) => (field[0] === 'func' ? withBodies(field) : field)),
  );
}
