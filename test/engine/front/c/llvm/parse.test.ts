import { expect, test } from 'vitest';
import { parseModule } from '../../../../../engine/front/c/llvm/parse.ts';
import { fieldOffset, sizeOf } from '../../../../../engine/front/c/llvm/sizes.ts';

const { definitions, metadata } = parseModule(String.raw`
%struct.outer = type { i8, %struct.inner, i64 }
%struct.inner = type <{ i8, i16 }>
@"\E5\80\A4" = internal unnamed_addr constant [3 x i8] c";\\\FF", align 1, !dbg !1
@elsewhere = external global i32
@p = weak global ptr getelementptr inbounds nuw (i8, ptr @elsewhere, i32 -4)
@s = global %struct.outer zeroinitializer

define range(i32 0, 9) i32 @f(i32 noundef %0, ptr byval(%struct.inner) align 1 captures(none) %1, ...) #0 !dbg !1 {
    #dbg_value(i32 %0, !1, !DIExpression(DW_OP_stack_value), !1)
  switch i32 %0, label %3 [
    i32 -1, label %7
  ], !dbg !1

3:                                                ; preds = %2
  %4 = tail call range(i32 0, 33) i32 @llvm.ctlz.i32(i32 %0, i1 true), !dbg !1
  %5 = or disjoint i32 %4, 64
  %6 = icmp samesign ult i32 %5, poison
  fence seq_cst
  br label %7, !llvm.loop !2

7:
  %8 = phi i32 [ 0, %2 ], [ %5, %3 ], !dbg !1
  ret i32 %8
}

declare i32 @llvm.ctlz.i32(i32, i1 immarg)
!1 = distinct !DISubprogram(name: "a, \22b\22", file: !2, flags: DIFlagA | DIFlagB, expr: !DIExpression(DW_OP_x, 1))
!2 = !{null, !1, !"text", i32 7}
`);

test('reads globals', () => {
  expect(definitions.slice(0, 2)).toMatchObject([
    { name: '値', linkage: 'internal', constant: true, debug: 1, initializer: { bytes: Uint8Array.of(59, 92, 255) } },
    {
      linkage: 'replaceable',
      initializer: { kind: 'address', base: { name: 'elsewhere' }, indices: [{ value: -4n }] },
    },
  ]);
});

test('lays out structs, packed or not', () => {
  const { type } = definitions[2].initializer;
  expect([fieldOffset(type, 1), fieldOffset(type, 2), sizeOf(type)]).toEqual([1, 8, 16]);
});

test('reads optimized code with numbered values', () => {
  expect(definitions[3]).toMatchObject({
    variadic: true,
    parameters: [{ name: '0' }, { name: '1', indirect: { role: 'byval', type: { packed: true } } }],
    blocks: [
      {
        label: '2',
        instructions: [{ kind: 'switch', otherwise: '3', cases: [{ value: -1n, target: '7' }], debug: 1 }],
      },
      {
        label: '3',
        instructions: [
          { kind: 'call', result: '4', callee: { name: 'llvm.ctlz.i32' }, arguments: [{ name: '0' }, { value: 1n }] },
          { opcode: 'or', flags: ['disjoint'], right: { value: 64n } },
          { predicate: 'ult', right: { kind: 'poison' } },
          { kind: 'other', opcode: 'fence' },
          { kind: 'jump', target: '7', debug: undefined },
        ],
      },
      { instructions: [{ incoming: [{ block: '2' }, { block: '3', value: { name: '5' } }] }, { kind: 'return' }] },
    ],
  });
});

test('reads metadata', () => {
  expect(metadata.get(1)).toMatchObject({ kind: 'DISubprogram', fields: { name: 'a, "b"', file: 2 } });
  expect(metadata.get(2).items).toEqual(['null', 1, 'text', 'i32 7']);
});
