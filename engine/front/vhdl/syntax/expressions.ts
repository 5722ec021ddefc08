// The grammar of expressions, names, ranges and subtypes. Chevrotain first runs each rule on dummy values to record
// the grammar, so whatever looks into a result stands in an ACTION.
import { EmbeddedActionsParser, type IToken, type TokenType } from 'chevrotain';
import { fail, type Position } from '../../../base/diagnostics.ts';
import { bitString, numeral } from './literals.ts';
import {
  Adding,
  BitString,
  Character,
  Direction,
  Identifier,
  Logical,
  Multiplying,
  Numeral,
  Prefix,
  Relational,
  Shifting,
  T,
  Text,
} from './tokens.ts';
import type { Association, Expression, Name } from './tree.ts';

export type Rule<Result> = () => Result;

export const lower = (token: IToken): string => token.image.toLowerCase();

export class ExpressionGrammar extends EmbeddedActionsParser {
  file = '';

  /** The place of the next token. */
  get place(): Position {
    return this.at(this.LA(1));
  }

  at(token: IToken): Position {
    return { file: this.file, line: token.startLine ?? 1, column: token.startColumn ?? 1 };
  }

  /** The field's declared type gives the rule's. */
  protected rule<Result>(name: string, body: () => NoInfer<Result>): Rule<Result> {
    return this.RULE(name, body);
  }

  protected nameOf(token: IToken): Name {
    const key = /^['\\]/.test(token.image) ? token.image : lower(token);
    return { kind: 'name', text: token.image, key, position: this.at(token) };
  }

  protected ahead(distance: number, type: TokenType): boolean {
    return this.LA(distance).tokenType === type;
  }

  /** One or more, as the rule's only separated list. */
  protected list<Item>(separator: TokenType, rule: Rule<Item>): Item[] {
    const items: Item[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: separator, DEF: () => items.push(this.SUBRULE9(rule)) });
    return items;
  }

  /** Operands joined by operators of one rank, grouped from the left. */
  private chain(first: Expression, operators: TokenType, operand: Rule<Expression>): Expression {
    let left = first;
    this.MANY(() => {
      const token = this.CONSUME9(operators);
      const right = this.SUBRULE9(operand);
      left = { kind: 'binary', operator: lower(token), left, right, position: this.at(token) };
    });
    return left;
  }

  private unary(token: IToken, operand: Expression): Expression {
    return { kind: 'unary', operator: lower(token), operand, position: this.at(token) };
  }

  identifier: Rule<Name> = this.rule('identifier', () => this.nameOf(this.CONSUME(Identifier)));

  expression: Rule<Expression> = this.rule('expression', () => {
    const first = this.SUBRULE(this.relation);
    const whole = this.chain(first, Logical, this.relation);
    this.ACTION(() => refuseMixedLogic(whole, first));
    return whole;
  });

  relation: Rule<Expression> = this.rule('relation', () =>
    this.chain(this.SUBRULE(this.shift), Relational, this.shift),
  );

  shift: Rule<Expression> = this.rule('shift', () => this.chain(this.SUBRULE(this.sum), Shifting, this.sum));

  sum: Rule<Expression> = this.rule('sum', () => this.chain(this.SUBRULE(this.signedTerm), Adding, this.signedTerm));

  signedTerm: Rule<Expression> = this.rule('signedTerm', () => {
    const sign = this.OPTION(() => this.OR([{ ALT: () => this.CONSUME(T['-']) }, { ALT: () => this.CONSUME(T['+']) }]));
    const term = this.chain(this.SUBRULE(this.factor), Multiplying, this.factor);
    return this.ACTION(() => (sign ? this.unary(sign, term) : term));
  });

  factor: Rule<Expression> = this.rule('factor', () =>
    this.OR({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: () => this.unary(this.CONSUME(Prefix), this.SUBRULE(this.factor)) },
        { ALT: () => this.chain(this.SUBRULE(this.primary), T['**'], this.primary) },
      ],
    }),
  );

  primary: Rule<Expression> = this.rule('primary', () => {
    const token = this.ACTION(() => this.LA(1));
    const position = this.at(token ?? {});
    return this.OR({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: (): Expression => this.SUBRULE(this.name) },
        { ALT: (): Expression => this.SUBRULE(this.parenthesized) },
        { ALT: (): Expression => ({ kind: 'character', text: this.CONSUME(Character).image[1], position }) },
        {
          ALT: (): Expression => {
            const { image } = this.CONSUME(Numeral);
            const unit = this.OPTION(() => this.CONSUME(Identifier));
            return this.ACTION(() => (unit ? measured(this.nameOf(unit), position) : numeral(image, position)));
          },
        },
        {
          ALT: (): Expression => {
            const { image } = this.CONSUME(BitString);
            return this.ACTION(() => bitString(image, position));
          },
        },
        {
          ALT: (): Expression => {
            const text = this.CONSUME(Text).image.slice(1, -1);
            const operands = this.OPTION1(() => this.SUBRULE(this.associations));
            if (!operands) return { kind: 'string', text, position };
            return this.ACTION(() => ({ kind: 'apply', prefix: this.nameOf(token), operands, position }));
          },
        },
      ],
    });
  });

  parenthesized: Rule<Expression> = this.rule('parenthesized', () => {
    const position = this.ACTION(() => this.place);
    const elements = this.SUBRULE(this.associations);
    return this.ACTION(() =>
      elements.length === 1 && elements[0].choices.length === 0
        ? elements[0].value
        : { kind: 'aggregate', elements, position },
    );
  });

  name: Rule<Expression> = this.rule('name', () => {
    let prefix: Expression = this.SUBRULE(this.identifier);
    const { position } = prefix;
    this.MANY(() => {
      prefix = this.OR([
        { ALT: (): Expression => ({ kind: 'apply', prefix, operands: this.SUBRULE(this.associations), position }) },
        {
          ALT: (): Expression => {
            this.CONSUME(T['.']);
            const field = this.OR1([Identifier, T.all, Text].map((type) => ({ ALT: () => this.CONSUME(type) })));
            return this.ACTION(() => ({ kind: 'select', prefix, field: this.nameOf(field), position }));
          },
        },
        {
          ALT: (): Expression => {
            this.CONSUME(T["'"]);
            return this.OR2([
              {
                ALT: (): Expression => ({
                  kind: 'qualified',
                  prefix,
                  operand: this.SUBRULE(this.parenthesized),
                  position,
                }),
              },
              ...[Identifier, T.range, T.subtype].map((type) => ({
                ALT: (): Expression => ({ kind: 'attribute', prefix, attribute: lower(this.CONSUME1(type)), position }),
              })),
            ]);
          },
        },
      ]);
    });
    return prefix;
  });

  associations: Rule<Association[]> = this.rule('associations', () => {
    this.CONSUME(T['(']);
    const elements = this.list(T[','], this.association);
    this.CONSUME(T[')']);
    return elements;
  });

  association: Rule<Association> = this.rule('association', () => {
    const choices = this.SUBRULE(this.choices);
    const value = this.OPTION(() => {
      this.CONSUME(T['=>']);
      return this.SUBRULE(this.choice);
    });
    return this.ACTION(() => {
      if (value) return { choices, value };
      if (choices.length > 1) fail(choices[1].position, "expected '=>' after these choices");
      return { choices: [], value: choices[0] };
    });
  });

  choices: Rule<Expression[]> = this.rule('choices', () => this.list(T['|'], this.choice));

  choice: Rule<Expression> = this.rule('choice', () =>
    this.OR({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: (): Expression => this.SUBRULE(this.range) },
        { ALT: (): Expression => ({ kind: 'others', position: this.at(this.CONSUME(T.others)) }) },
        { ALT: (): Expression => ({ kind: 'open', position: this.at(this.CONSUME(T.open)) }) },
      ],
    }),
  );

  /** An expression, a range or a subtype. */
  range: Rule<Expression> = this.rule('range', () => {
    const left = this.SUBRULE(this.expression);
    const { position } = left;
    const bounded = (): Expression => {
      const ascending = lower(this.CONSUME(Direction)) === 'to';
      return { kind: 'range', left, ascending, right: this.SUBRULE1(this.expression), position };
    };
    const ranged = (): Expression => {
      this.CONSUME(T.range);
      const range = this.OR1([{ ALT: () => this.SUBRULE(this.range) }, { ALT: () => void this.CONSUME(T['<>']) }]);
      return { kind: 'ranged', mark: left, range, position };
    };
    return this.OPTION(() => this.OR([{ ALT: bounded }, { ALT: ranged }])) ?? left;
  });
}

function measured(unit: Name, position: Position): Expression {
  if (!/^([fpnum]s|sec|min|hr)$/.test(unit.key)) fail(unit.position, `unexpected '${unit.text}' after a number`);
  return { kind: 'time', position };
}

/** VHDL gives its logical operators no order among themselves, and a guess might not be the designer's. */
function refuseMixedLogic(whole: Expression, first: Expression): void {
  if (whole.kind !== 'binary' || whole === first) return;
  for (let link = whole.left; link !== first && link.kind === 'binary'; link = link.left) {
    if (link.operator !== whole.operator || /^n/.test(link.operator)) {
      fail(whole.position, `'${link.operator}' followed by '${whole.operator}' needs parentheses`);
    }
  }
}
