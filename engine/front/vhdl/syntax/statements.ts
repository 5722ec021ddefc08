// The grammar of sequential statements.
import type { IToken } from 'chevrotain';
import { fail } from '../../../base/diagnostics.ts';
import { ExpressionGrammar, lower, type Rule } from './expressions.ts';
import { Identifier, T } from './tokens.ts';
import type { Alternative, Branch, Expression, Name, Statement } from './tree.ts';

export class StatementGrammar extends ExpressionGrammar {
  /** No value stands for `unaffected`. */
  private assignment(target: Expression, arrow: IToken, value: Expression | undefined): Statement[] {
    const signal = arrow.tokenType === T['<='];
    return value ? [{ kind: 'assign', signal, target, value, position: this.at(arrow) }] : [];
  }

  statements: Rule<Statement[]> = this.rule('statements', () => {
    const statements: Statement[] = [];
    this.MANY(() => {
      const label = this.SUBRULE(this.label);
      const statement = this.SUBRULE(this.statement);
      this.CONSUME(T[';']);
      statements.push({ ...statement, label });
    });
    return statements;
  });

  label: Rule<Name | undefined> = this.rule('label', () =>
    this.OPTION({
      GATE: () => this.ahead(2, T[':']),
      DEF: () => {
        const label = this.SUBRULE(this.identifier);
        this.CONSUME(T[':']);
        return label;
      },
    }),
  );

  statement: Rule<Statement> = this.rule('statement', () =>
    this.OR({
      ERR_MSG: 'a statement',
      DEF: [
        ...[
          this.assignmentOrCall,
          this.ifStatement,
          this.caseStatement,
          this.loopStatement,
          this.leaveStatement,
          this.waitStatement,
          this.selectedAssignment,
          this.assertion,
        ].map((rule) => ({ ALT: () => this.SUBRULE(rule) })),
        { ALT: (): Statement => ({ kind: 'null', position: this.at(this.CONSUME(T.null)) }) },
        {
          ALT: (): Statement => {
            const position = this.at(this.CONSUME(T.return));
            return { kind: 'return', value: this.OPTION(() => this.SUBRULE(this.expression)), position };
          },
        },
      ],
    }),
  );

  target: Rule<Expression> = this.rule('target', () =>
    this.OR([{ ALT: () => this.SUBRULE(this.name) }, { ALT: () => this.SUBRULE(this.parenthesized) }]),
  );

  arrow: Rule<IToken> = this.rule('arrow', () => {
    const arrow = this.OR([{ ALT: () => this.CONSUME(T[':=']) }, { ALT: () => this.CONSUME(T['<=']) }]);
    this.OPTION(() => this.OR1([{ ALT: () => this.CONSUME(T.transport) }, { ALT: () => this.CONSUME(T.inertial) }]));
    return arrow;
  });

  waveform: Rule<Expression | undefined> = this.rule('waveform', () => {
    const value = this.OR({
      ERR_MSG: 'an expression',
      DEF: [{ ALT: () => this.SUBRULE(this.expression) }, { ALT: () => void this.CONSUME(T.unaffected) }],
    });
    this.OPTION(() => {
      const position = this.at(this.CONSUME(T.after));
      this.ACTION(() => fail(position, "a delay cannot be built: remove the 'after' clause"));
    });
    return value;
  });

  assignmentOrCall: Rule<Statement> = this.rule('assignmentOrCall', () => {
    const target = this.SUBRULE(this.target);
    const { position } = target;
    const assignment = this.OPTION((): Statement => {
      const arrow = this.SUBRULE(this.arrow);
      const branches: Branch[] = [];
      let body = this.assignment(target, arrow, this.SUBRULE(this.waveform));
      this.MANY(() => {
        branches.push({ condition: this.SUBRULE(this.whenCondition), body });
        const value = this.OPTION1(() => {
          this.CONSUME(T.else);
          return this.SUBRULE1(this.waveform);
        });
        body = this.assignment(target, arrow, value);
      });
      return branches.length === 0 && body.length > 0 ? body[0] : { kind: 'if', branches, otherwise: body, position };
    });
    return assignment ?? { kind: 'call', call: target, position };
  });

  whenCondition: Rule<Expression> = this.rule('whenCondition', () => {
    this.CONSUME(T.when);
    return this.SUBRULE(this.expression);
  });

  selectedAssignment: Rule<Statement> = this.rule('selectedAssignment', () => {
    const position = this.at(this.CONSUME(T.with));
    const selector = this.SUBRULE(this.expression);
    this.CONSUME(T.select);
    const matching = this.OPTION(() => this.CONSUME(T['?'])) !== undefined;
    const target = this.SUBRULE(this.target);
    const arrow = this.SUBRULE(this.arrow);
    const alternatives: Alternative[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T[','],
      DEF: () => {
        const body = this.assignment(target, arrow, this.SUBRULE(this.waveform));
        this.CONSUME(T.when);
        alternatives.push({ choices: this.SUBRULE(this.choices), body });
      },
    });
    return { kind: 'case', matching, selector, alternatives, position };
  });

  ifStatement: Rule<Statement> = this.rule('ifStatement', () => {
    const position = this.at(this.CONSUME(T.if));
    const branches = this.list(T.elsif, this.branch);
    const otherwise = this.OPTION(() => {
      this.CONSUME(T.else);
      return this.SUBRULE(this.statements);
    });
    this.CONSUME(T.end);
    this.CONSUME1(T.if);
    this.OPTION1(() => this.CONSUME(Identifier));
    return { kind: 'if', branches, otherwise: otherwise ?? [], position };
  });

  branch: Rule<Branch> = this.rule('branch', () => {
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(T.then);
    return { condition, body: this.SUBRULE(this.statements) };
  });

  caseStatement: Rule<Statement> = this.rule('caseStatement', () => {
    const position = this.at(this.CONSUME(T.case));
    const matching = this.OPTION(() => this.CONSUME(T['?'])) !== undefined;
    const selector = this.SUBRULE(this.expression);
    this.CONSUME(T.is);
    const alternatives: Alternative[] = [];
    this.AT_LEAST_ONE({
      ERR_MSG: "'when'",
      DEF: () => {
        this.CONSUME(T.when);
        const choices = this.SUBRULE(this.choices);
        this.CONSUME(T['=>']);
        alternatives.push({ choices, body: this.SUBRULE(this.statements) });
      },
    });
    this.CONSUME(T.end);
    this.CONSUME1(T.case);
    this.OPTION1(() => this.CONSUME1(T['?']));
    this.OPTION2(() => this.CONSUME(Identifier));
    return { kind: 'case', matching, selector, alternatives, position };
  });

  loopStatement: Rule<Statement> = this.rule('loopStatement', () =>
    this.OR([
      {
        ALT: (): Statement => {
          const position = this.at(this.CONSUME(T.for));
          const counter = this.SUBRULE(this.identifier);
          this.CONSUME(T.in);
          return { kind: 'for', counter, range: this.SUBRULE(this.range), body: this.SUBRULE(this.loopBody), position };
        },
      },
      {
        ALT: (): Statement => {
          const position = this.ACTION(() => this.place);
          const condition = this.OPTION(() => {
            this.CONSUME(T.while);
            return this.SUBRULE(this.expression);
          });
          return { kind: 'loop', condition, body: this.SUBRULE1(this.loopBody), position };
        },
      },
    ]),
  );

  loopBody: Rule<Statement[]> = this.rule('loopBody', () => {
    this.CONSUME(T.loop);
    const body = this.SUBRULE(this.statements);
    this.CONSUME(T.end);
    this.CONSUME1(T.loop);
    this.OPTION(() => this.CONSUME(Identifier));
    return body;
  });

  leaveStatement: Rule<Statement> = this.rule('leaveStatement', () => {
    const word = this.OR([{ ALT: () => this.CONSUME(T.exit) }, { ALT: () => this.CONSUME(T.next) }]);
    const loop = this.OPTION(() => this.SUBRULE(this.identifier));
    const condition = this.OPTION1(() => this.SUBRULE(this.whenCondition));
    return this.ACTION(() => ({
      kind: lower(word) === 'exit' ? 'exit' : 'next',
      loop,
      condition,
      position: this.at(word),
    }));
  });

  waitStatement: Rule<Statement> = this.rule('waitStatement', () => {
    const position = this.at(this.CONSUME(T.wait));
    const signals = this.OPTION(() => {
      this.CONSUME(T.on);
      return this.list(T[','], this.name);
    });
    const condition = this.OPTION1(() => {
      this.CONSUME(T.until);
      return this.SUBRULE(this.expression);
    });
    this.OPTION2(() => {
      this.CONSUME(T.for);
      const way = "wait until an input has a value, or count passes of 'wait until rising_edge(clk)'";
      this.ACTION(() => fail(position, `'wait for' cannot be built, since a behaviour is untimed: ${way}`));
    });
    return { kind: 'wait', signals: signals ?? [], condition, position };
  });

  /** `assert` and `report` make no hardware. */
  assertion: Rule<Statement> = this.rule('assertion', () => {
    const word = this.OR([{ ALT: () => this.CONSUME(T.assert) }, { ALT: () => this.CONSUME(T.report) }]);
    this.SUBRULE(this.expression);
    this.MANY(() => {
      this.OR1([{ ALT: () => this.CONSUME1(T.report) }, { ALT: () => this.CONSUME(T.severity) }]);
      this.SUBRULE1(this.expression);
    });
    return this.ACTION(() => ({ kind: 'null', position: this.at(word) }));
  });
}
