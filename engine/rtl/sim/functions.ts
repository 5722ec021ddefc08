// Keeps generated functions small. V8 does not optimise a function of more than about 60 kB of bytecode, and starts
// afresh whenever an optimised one takes a branch for the first time, so long code moves into functions of its own.
import type { Held } from './runtime.ts';

/** In characters of source. */
const SIZE_LIMIT = 4000;

/** Arms that match smaller numbers are found in an array, which is quicker than a map. */
const LARGEST_TABLE = 2 ** 16;

const sizeOf = (pieces: string[]): number => pieces.reduce((sum, piece) => sum + piece.length, 0);

export class Functions {
  readonly declarations: string[] = [];
  /** For each dispatch, the values that choose its arms. They reach the code as data. */
  readonly matches: Held[][] = [];

  /** Gives the name of a new function. */
  define(body: string): string {
    const name = `part${this.declarations.length}`;
    this.declarations.push(`function ${name}(){${body}}`);
    return name;
  }

  /** An expression of bounded size that gives the same value. */
  value(text: string): string {
    return text.length > SIZE_LIMIT ? `${this.define(`return ${text};`)}()` : text;
  }

  /** Statements of bounded size that do the same. */
  sequence(statements: string[]): string {
    if (sizeOf(statements) <= SIZE_LIMIT) return statements.join('');
    const groups = [''];
    for (const statement of statements) {
      if (groups[groups.length - 1].length > SIZE_LIMIT) groups.push('');
      groups[groups.length - 1] += statement;
    }
    return this.sequence(groups.map((group) => `${this.define(group)}();`));
  }

  /** A `switch`; or, if that would be long, a function for each arm and one look-up to find it. */
  choice(subject: string, arms: { match: Held; body: string }[], otherwise: string): string {
    const cases = arms.map(({ match, body }) => `case ${match}${typeof match === 'bigint' ? 'n' : ''}:${body}break;`);
    if (sizeOf(cases) <= SIZE_LIMIT) return `switch(${subject}){${cases.join('')}default:${otherwise}}`;
    const table = this.matches.push(arms.map((arm) => arm.match)) - 1;
    const names = arms.map((arm) => this.define(arm.body));
    const fallback = this.define(otherwise);
    const size = arms.reduce((most, { match }) => Math.max(most, match < 0 ? LARGEST_TABLE : Number(match) + 1), 0);
    if (size < LARGEST_TABLE && typeof arms[0].match === 'number') {
      const fill = `[${names}].forEach((arm,i)=>{table${table}[matches[${table}][i]]=arm;});`;
      this.declarations.push(`const table${table}=new Array(${size}).fill(undefined);${fill}`);
      return `{const arm=table${table}[${subject}];if(arm)arm();else ${fallback}();}`;
    }
    this.declarations.push(`const table${table}=new Map([${names}].map((arm,i)=>[matches[${table}][i],arm]));`);
    return `(table${table}.get(${subject})??${fallback})();`;
  }
}
