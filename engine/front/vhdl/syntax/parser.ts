// Parses a VHDL file into its design units, and stops at the first error.
import { EOF, type IParserErrorMessageProvider, type IToken, tokenLabel } from 'chevrotain';
import { fail, type SourceFile, startOf } from '../../../base/diagnostics.ts';
import { DeclarationGrammar } from './declarations.ts';
import { lower, type Rule } from './expressions.ts';
import { Identifier, T, tokenize, VOCABULARY } from './tokens.ts';
import type { Concurrent, Declaration, Expression, Unit } from './tree.ts';

const expected = (what: string | undefined, found: IToken): string =>
  `${what ? `expected ${what}, but found` : 'unexpected'} ${found.tokenType === EOF ? 'the end of the file' : `'${found.image}'`}`;

const MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: (error) => expected(tokenLabel(error.expected), error.actual),
  buildNotAllInputParsedMessage: (error) => expected('an entity, an architecture or a package', error.firstRedundant),
  buildNoViableAltMessage: (error) => expected(error.customUserDescription, error.actual[0]),
  buildEarlyExitMessage: ({ customUserDescription, expectedIterationPaths, actual }) =>
    expected(customUserDescription ?? (expectedIterationPaths.length > 4 ? 'an expression' : 'a name'), actual[0]),
};

export class Parser extends DeclarationGrammar {
  /** Checking the grammar takes longer than parsing, so only a test asks for it. */
  constructor(checkGrammar: boolean) {
    super(VOCABULARY, { maxLookahead: 1, skipValidations: !checkGrammar, errorMessageProvider: MESSAGES });
    this.performSelfAnalysis();
  }

  units: Rule<Unit[]> = this.rule('units', () => {
    const units: Unit[] = [];
    let context: Declaration[][] = [];
    const unit = (): void => {
      const rules = [this.entity, this.architecture, this.packageUnit];
      units.push({
        ...this.OR1(rules.map((rule) => ({ ALT: () => this.SUBRULE(rule) }))),
        context: context.flat(),
      });
      this.OPTION(() => this.CONSUME(Identifier));
      context = [];
    };
    this.MANY({
      // `context` is a word only since VHDL-2008, so older code may use it as a name.
      GATE: () => !this.ahead(1, Identifier) || lower(this.LA(1)) === 'context',
      DEF: () => {
        this.OR([
          { ALT: () => context.push(this.SUBRULE(this.useClause)) },
          { ALT: () => this.SUBRULE(this.libraryClause) },
          { ALT: () => this.SUBRULE(this.configuration) },
          { ALT: unit },
        ]);
        this.CONSUME(T[';']);
      },
    });
    return units;
  });

  libraryClause: Rule<void> = this.rule('libraryClause', () => {
    this.OR([{ ALT: () => this.CONSUME(T.library) }, { ALT: () => this.CONSUME(Identifier) }]);
    this.list(T[','], this.name);
  });

  configuration: Rule<void> = this.rule('configuration', () => {
    const position = this.at(this.CONSUME(T.configuration));
    this.ACTION(() => fail(position, 'a configuration cannot be built: remove it; the last architecture is used'));
  });

  entity: Rule<Unit> = this.rule('entity', () => {
    this.CONSUME(T.entity);
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(T.is);
    const { generics, ports } = this.SUBRULE(this.header);
    const declarations = this.SUBRULE(this.declarations);
    // Statements of an entity may drive nothing.
    this.OPTION(() => this.SUBRULE(this.concurrentStatements));
    this.CONSUME(T.end);
    this.OPTION1(() => this.CONSUME1(T.entity));
    return { kind: 'entity', name, generics, ports, declarations, context: [] };
  });

  architecture: Rule<Unit> = this.rule('architecture', () => {
    this.CONSUME(T.architecture);
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(T.of);
    const entity = this.SUBRULE1(this.identifier);
    this.CONSUME(T.is);
    const declarations = this.SUBRULE(this.declarations);
    const statements = this.SUBRULE(this.concurrentStatements);
    this.CONSUME(T.end);
    this.OPTION(() => this.CONSUME1(T.architecture));
    return { kind: 'architecture', name, entity, declarations, statements, context: [] };
  });

  packageUnit: Rule<Unit> = this.rule('packageUnit', () => {
    this.CONSUME(T.package);
    const body = this.OPTION(() => this.CONSUME(T.body));
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(T.is);
    const declarations = this.SUBRULE(this.declarations);
    this.CONSUME(T.end);
    this.OPTION1(() => this.CONSUME1(T.package));
    this.OPTION2(() => this.CONSUME1(T.body));
    return { kind: body ? 'package body' : 'package', name, declarations, context: [] };
  });

  concurrentStatements: Rule<Concurrent[]> = this.rule('concurrentStatements', () => {
    const statements: Concurrent[] = [];
    this.CONSUME(T.begin);
    this.MANY(() => {
      this.SUBRULE(this.label);
      const instance = (): boolean => !this.ahead(1, Identifier) || this.ahead(2, T.port) || this.ahead(2, T.generic);
      const rules = [this.assignmentOrCall, this.process, this.selectedAssignment, this.assertion, this.nested];
      const statement = this.OR({
        ERR_MSG: 'a process or an assignment',
        DEF: [
          { GATE: instance, IGNORE_AMBIGUITIES: true, ALT: (): Concurrent => this.SUBRULE(this.instance) },
          ...rules.map((rule) => ({ ALT: () => this.SUBRULE(rule) })),
        ],
      });
      statements.push(statement);
      this.CONSUME(T[';']);
    });
    return statements;
  });

  instance: Rule<Concurrent> = this.rule('instance', () => {
    const first = this.OR([Identifier, T.entity, T.component].map((type) => ({ ALT: () => this.CONSUME(type) })));
    this.SUBRULE(this.restOfStatement);
    const message = 'a component instance cannot be built: write its work as a procedure or a function of the process';
    return this.ACTION(() => ({ kind: 'refusal', message, position: this.at(first) }));
  });

  nested: Rule<Concurrent> = this.rule('nested', () => {
    const word = this.OR([T.for, T.if, T.case, T.block].map((type) => ({ ALT: () => this.CONSUME(type) })));
    return this.ACTION(() => {
      const what = word.tokenType === T.block ? 'a block' : `'${lower(word)}' outside a process`;
      return fail(this.at(word), `${what} cannot be built: move its statements into the process`);
    });
  });

  process: Rule<Concurrent> = this.rule('process', () => {
    const position = this.at(this.CONSUME(T.process));
    const sensitivity = this.OPTION(() => {
      this.CONSUME(T['(']);
      const all = (): 'all' => {
        this.CONSUME(T.all);
        return 'all';
      };
      const signals = this.OR([{ ALT: all }, { ALT: (): Expression[] | 'all' => this.list(T[','], this.name) }]);
      this.CONSUME(T[')']);
      return signals;
    });
    this.OPTION1(() => this.CONSUME(T.is));
    const region = this.SUBRULE(this.region);
    this.CONSUME1(T.process);
    this.OPTION2(() => this.CONSUME(Identifier));
    return { kind: 'process', sensitivity, ...region, position };
  });
}

let parser: Parser | undefined;

function unitsOf(ready: Parser): Unit[] {
  try {
    return ready.units();
  } catch (thrown) {
    if (thrown instanceof RangeError && /call stack/.test(thrown.message))
      fail(ready.place, 'this is nested too deeply');
    throw thrown;
  }
}

export function parse(source: SourceFile): Unit[] {
  const tokens = tokenize(source);
  if (tokens.length === 0) fail(startOf(source.path), 'this file holds no VHDL');
  parser ??= new Parser(false);
  parser.file = source.path;
  parser.input = tokens;
  const units = unitsOf(parser);
  for (const { token, message } of parser.errors) {
    fail(parser.at(token.tokenType === EOF ? tokens[tokens.length - 1] : token), message);
  }
  return units;
}
