// One long call of the GCD example's Verilog, in Kumiko's simulator and in Icarus. Reading and compiling are left out of
// Icarus's time, but not out of Kumiko's.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readHdl } from '../../engine/rtl/hdl.ts';
import { Simulator } from '../../engine/rtl/sim/simulator.ts';
import { figure, notMeasured, ROOT, secondsOf, timeKumiko } from './figures.ts';

const NAME = 'simulator against Icarus, 2,000,000 cycles';
const B = 1_000_000;

const BENCH = `module bench;
  reg clk = 0, start = 1;
  wire done;
  integer cycles = 1;
  gcd dut(.clk(clk), .rst(1'b0), .start(start), .done(done), .a(32'd1), .b(32'd${B}), .ret());
  initial begin
    #1 while (!done) begin clk = 1; #1 clk = 0; start = 0; #1 cycles = cycles + 1; end
    $display("%0d", cycles);
  end
endmodule`;

export function benchSimulation(scratch: string): void {
  const example = join(ROOT, 'resources/examples/gcd');
  const rtl = join(scratch, 'gcd/rtl');
  timeKumiko(
    ['synth', join(example, 'gcd.c'), '--datapath', join(example, 'subtractor.dp'), '-o', join(scratch, 'gcd')],
    1,
  );
  const paths = readdirSync(rtl).map((name) => join(rtl, name));
  writeFileSync(join(scratch, 'bench.v'), BENCH);
  if (spawnSync('iverilog', ['-o', 'bench', 'bench.v', ...paths], { cwd: scratch }).status !== 0) {
    notMeasured(NAME, 'iverilog did not run');
    return;
  }
  let theirs = 0;
  const icarus = secondsOf(() => {
    theirs = Number(spawnSync('vvp', ['-n', 'bench'], { cwd: scratch, encoding: 'utf8' }).stdout);
  });
  let ours = 1;
  const kumiko = secondsOf(() => {
    const simulator = new Simulator(
      readHdl(
        paths.map((path) => ({ path, text: readFileSync(path, 'utf8') })),
        'gcd',
      ),
    );
    for (const [port, value] of Object.entries({ a: 1, b: B, start: 1 })) simulator.set(port, BigInt(value));
    for (; simulator.get('done') === 0n; ours++) {
      simulator.tick();
      if (ours === 1) simulator.set('start', 0n);
    }
  });
  if (ours !== theirs) throw new Error(`Icarus took ${theirs} cycles, and Kumiko ${ours}`);
  figure(NAME, icarus / kumiko, 'times', { atLeast: 5 });
}
