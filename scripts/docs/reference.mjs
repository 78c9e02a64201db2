// The docs' tables of options, keys and commands, made from the tables that drive the program.
import { PAGES } from '../../source/commands/options/help.js';
import { OPTION_NAMES, OPTIONS, optionSyntax } from '../../source/commands/options/table.js';
import { COMMANDS, commandSyntax } from '../../source/debugger/language/language.js';
import { KEY_GROUPS, keyLabel } from '../../source/ui/control/keys.js';

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (heading, rows) => [heading, heading.map(() => '---'), ...rows].map(row).join('\n');

function takenBy(commands) {
  const names = commands.map((name) => (name === 'debug' ? 'debugger' : name));
  if (names.length === Object.keys(PAGES).length) return 'all';
  return names.length === Object.keys(PAGES).length - 1 && !names.includes('record')
    ? 'all but record'
    : names.join(', ');
}

function optionRow(name) {
  const { commands, meaning, initial, repeatable } = OPTIONS[name];
  const note = repeatable ? '; repeatable' : '';
  return [code(optionSyntax(name)), takenBy(commands), String(initial ?? ''), meaning + note];
}

const keyTable = ({ title, bindings }) =>
  table(
    [title, 'Action'],
    bindings.map(({ keys, help }) => [keys.map((key) => code(keyLabel(key))).join(' '), help]),
  );

const TABLES = {
  usage: table(
    ['Command', 'What it does'],
    Object.values(PAGES).map(({ usage, summary }) => [code(usage), summary]),
  ),
  options: table(['Option', 'For', 'Default', 'Meaning'], OPTION_NAMES.map(optionRow)),
  keys: KEY_GROUPS.map(keyTable).join('\n\n'),
  commands: table(
    ['Command', 'Also', 'What it does'],
    COMMANDS.map((command) => [
      code(commandSyntax(command)),
      command.names.slice(1).map(code).join(' '),
      command.summary,
    ]),
  ),
};

export const PAGES_WITH_TABLES = ['docs/commands.md', 'docs/debugger.md'];

/** Rewrites what stands between `<!-- npm run docs: NAME -->` and `<!-- end -->`. */
export const withTables = (page) =>
  page.replace(
    /(<!-- npm run docs: (\w+) -->\n)[\s\S]*?(<!-- end -->)/g,
    (_, start, name, end) => `${start}${TABLES[name]}\n${end}`,
  );
