// The grammar of declarations.
import { lower, type Rule } from './expressions.ts';
import { StatementGrammar } from './statements.ts';
import { Character, Filler, Identifier, Mode, ObjectClass, T, Text } from './tokens.ts';
import type { Declaration, Expression, Field, Name, ObjectDeclaration, Region, TypeDefinition } from './tree.ts';

export class DeclarationGrammar extends StatementGrammar {
  declarations: Rule<Declaration[]> = this.rule('declarations', () => {
    const groups: Declaration[][] = [];
    const rules = [
      this.objectDeclaration,
      this.typeDeclaration,
      this.subtypeDeclaration,
      this.aliasDeclaration,
      this.subprogram,
      this.useClause,
      this.idleDeclaration,
    ];
    this.MANY(() => {
      groups.push(this.OR(rules.map((rule) => ({ ALT: () => this.SUBRULE(rule) }))));
      this.CONSUME(T[';']);
    });
    return groups.flat();
  });

  useClause: Rule<Declaration[]> = this.rule('useClause', () => {
    this.CONSUME(T.use);
    return this.list(T[','], this.name).map((path) => ({ kind: 'use', path }));
  });

  /** Attributes and components, which change nothing in a behaviour. */
  idleDeclaration: Rule<Declaration[]> = this.rule('idleDeclaration', () => {
    const component = (): void => {
      this.CONSUME(T.component);
      this.CONSUME(Identifier);
      this.OPTION(() => this.CONSUME(T.is));
      this.SUBRULE(this.header);
      this.CONSUME(T.end);
    };
    this.OR([{ ALT: () => this.CONSUME(T.attribute) }, { ALT: component }]);
    this.SUBRULE(this.restOfStatement);
    return [];
  });

  restOfStatement: Rule<void> = this.rule('restOfStatement', () => this.MANY(() => this.CONSUME(Filler)));

  header: Rule<{ generics: ObjectDeclaration[]; ports: ObjectDeclaration[] }> = this.rule('header', () => {
    const [generics = [], ports = []] = [T.generic, T.port].map((word, index) =>
      this.option(index, () => {
        this.CONSUME(word);
        const objects = this.subrule(index, this.interfaceList);
        this.consume(index, T[';']);
        return objects;
      }),
    );
    return { generics, ports };
  });

  objectDeclaration: Rule<Declaration[]> = this.rule('objectDeclaration', () => {
    this.OPTION(() => this.CONSUME(T.shared));
    const word = this.CONSUME(ObjectClass);
    const objects = this.SUBRULE(this.objects);
    this.OPTION1(() => {
      this.CONSUME(T.open);
      this.SUBRULE(this.restOfStatement);
    });
    return this.ACTION(() => classed(objects, lower(word)));
  });

  interfaceList: Rule<ObjectDeclaration[]> = this.rule('interfaceList', () => {
    this.CONSUME(T['(']);
    const groups = this.list(T[';'], this.interfaceObjects);
    this.CONSUME(T[')']);
    return groups.flat();
  });

  interfaceObjects: Rule<ObjectDeclaration[]> = this.rule('interfaceObjects', () => {
    const word = this.OPTION(() => this.CONSUME(ObjectClass));
    const objects = this.SUBRULE(this.objects);
    return this.ACTION(() => (word ? classed(objects, lower(word)) : objects));
  });

  objects: Rule<ObjectDeclaration[]> = this.rule('objects', () => {
    const names = this.list(T[','], this.identifier);
    this.CONSUME(T[':']);
    const mode = (this.OPTION(() => lower(this.CONSUME(Mode))) ?? 'in') as ObjectDeclaration['mode'];
    const subtype = this.SUBRULE(this.range);
    const value = this.OPTION1(() => {
      this.CONSUME(T[':=']);
      return this.SUBRULE(this.expression);
    });
    return names.map((name) => ({ kind: 'object', name, mode, subtype, value }));
  });

  subtypeDeclaration: Rule<Declaration[]> = this.rule('subtypeDeclaration', () => {
    this.CONSUME(T.subtype);
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(T.is);
    return [{ kind: 'subtype', name, subtype: this.SUBRULE(this.range) }];
  });

  aliasDeclaration: Rule<Declaration[]> = this.rule('aliasDeclaration', () => {
    this.CONSUME(T.alias);
    const name = this.SUBRULE(this.identifier);
    const subtype = this.OPTION(() => {
      this.CONSUME(T[':']);
      return this.SUBRULE(this.range);
    });
    this.CONSUME(T.is);
    const target = this.SUBRULE(this.name);
    this.OPTION1(() => {
      this.CONSUME(T['[']);
      this.SUBRULE(this.restOfStatement);
    });
    return [{ kind: 'alias', name, subtype, target }];
  });

  typeDeclaration: Rule<Declaration[]> = this.rule('typeDeclaration', () => {
    this.CONSUME(T.type);
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(T.is);
    const definition = this.OR({
      ERR_MSG: "'(', 'range', 'array' or 'record'",
      DEF: [
        { ALT: (): TypeDefinition => this.SUBRULE(this.arrayDefinition) },
        { ALT: (): TypeDefinition => this.SUBRULE(this.recordDefinition) },
        {
          ALT: (): TypeDefinition => {
            this.CONSUME(T['(']);
            const literals = this.list(T[','], this.designator);
            this.CONSUME(T[')']);
            return { kind: 'enumeration', literals };
          },
        },
        {
          ALT: (): TypeDefinition => {
            this.CONSUME(T.range);
            return { kind: 'numbers', range: this.SUBRULE(this.range) };
          },
        },
        {
          ALT: (): TypeDefinition => {
            this.OR1([{ ALT: () => this.CONSUME(T.access) }, { ALT: () => this.CONSUME(T.file) }]);
            this.SUBRULE(this.restOfStatement);
            return { kind: 'pointer' };
          },
        },
      ],
    });
    return [{ kind: 'type', name, definition }];
  });

  arrayDefinition: Rule<TypeDefinition> = this.rule('arrayDefinition', () => {
    this.CONSUME(T.array);
    this.CONSUME(T['(']);
    const indexes = this.list(T[','], this.range);
    this.CONSUME(T[')']);
    this.CONSUME(T.of);
    return { kind: 'array', indexes, element: this.SUBRULE(this.range) };
  });

  recordDefinition: Rule<TypeDefinition> = this.rule('recordDefinition', () => {
    const groups: Field[][] = [];
    this.CONSUME(T.record);
    this.AT_LEAST_ONE({
      ERR_MSG: 'a field',
      DEF: () => {
        groups.push(this.SUBRULE(this.objects));
        this.CONSUME(T[';']);
      },
    });
    this.CONSUME(T.end);
    this.CONSUME1(T.record);
    this.OPTION(() => this.CONSUME(Identifier));
    return { kind: 'record', fields: groups.flat() };
  });

  designator: Rule<Name> = this.rule('designator', () =>
    this.OR({
      ERR_MSG: 'a name',
      DEF: [Identifier, Text, Character].map((type) => ({ ALT: () => this.nameOf(this.CONSUME(type)) })),
    }),
  );

  subprogram: Rule<Declaration[]> = this.rule('subprogram', () => {
    const purity = this.OPTION(() => this.OR([T.pure, T.impure].map((word) => ({ ALT: () => this.CONSUME(word) }))));
    this.SUBRULE(this.subprogramWord);
    const name = this.SUBRULE(this.designator);
    const parameters = this.OPTION1(() => this.SUBRULE(this.interfaceList)) ?? [];
    const result = this.OPTION2((): Expression => {
      this.CONSUME(T.return);
      return this.SUBRULE(this.name);
    });
    const body = this.OPTION3(() => {
      this.CONSUME(T.is);
      const region = this.SUBRULE(this.region);
      this.OPTION4(() => this.SUBRULE1(this.subprogramWord));
      this.OPTION5(() => this.SUBRULE1(this.designator));
      return region;
    });
    return [{ kind: 'subprogram', name, parameters, result, impure: purity?.tokenType === T.impure, body }];
  });

  subprogramWord: Rule<void> = this.rule('subprogramWord', () => {
    this.OR([{ ALT: () => this.CONSUME(T.function) }, { ALT: () => this.CONSUME(T.procedure) }]);
  });

  region: Rule<Region> = this.rule('region', () => {
    const declarations = this.SUBRULE(this.declarations);
    this.CONSUME(T.begin);
    const statements = this.SUBRULE(this.statements);
    this.CONSUME(T.end);
    return { declarations, statements };
  });
}

const classed = (objects: ObjectDeclaration[], word: string): ObjectDeclaration[] =>
  objects.map((object) => ({ ...object, objectClass: word as ObjectDeclaration['objectClass'] }));
