// Which names Verilog, and the tools that read it, allow.
import { CLOCK, RESET } from '../design.ts';
import { type NameRules, wordSet } from '../names.ts';

export const VERILOG_KEYWORDS = wordSet(`
  always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign default defparam design
  disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify endtable endtask
  event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout input
  instance integer join large liblist library localparam macromodule medium module nand negedge nmos nor
  noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1
  scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor`);

const SYSTEM_VERILOG_KEYWORDS = wordSet(`
  accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit break byte chandle
  checker class clocking const constraint context continue cover covergroup coverpoint cross dist do endchecker endclass
  endclocking endgroup endinterface endpackage endprogram endproperty endsequence enum eventually expect export extends
  extern final first_match foreach forkjoin global iff ignore_bins illegal_bins implements implies import inside int
  interconnect interface intersect join_any join_none let local logic longint matches modport nettype new nexttime null
  package packed priority program property protected pure rand randc randcase randsequence ref reject_on restrict return
  s_always s_eventually s_nexttime s_until s_until_with sequence shortint shortreal soft solve static string strong
  struct super sync_accept_on sync_reject_on tagged this throughout timeprecision timeunit type typedef union unique
  unique0 until until_with untyped var virtual void wait_order weak wildcard with within`);

const ICARUS_KEYWORDS = wordSet('bool wone wreal');

/** Verilator takes these as SystemVerilog's built-in classes, even when they are escaped. */
const BUILT_IN_CLASSES = wordSet('mailbox process semaphore');

/** Verilator warns of these in the top module, whose names become those of its C++ model. */
const CPP_WORDS = wordSet(`
  abort alignas alignof and_eq asm atomic_cancel atomic_commit atomic_noexcept auto bit_vector bitand bitor catch cdecl
  char char16_t char32_t compl complex concept const_cast const_iterator const_reference constexpr decltype delete deque
  double dynamic_cast explicit false far float friend goto huge inline interrupt iterator list long map mutable
  namespace near noexcept not_eq nullptr operator or_eq override pascal private public queue reference register
  reinterpret_cast requires sc_clock sc_in sc_inout sc_out sc_signal sensitive sensitive_neg sensitive_pos set short
  sizeof stack static_assert static_cast switch synchronized template thread_local throw transaction_safe
  transaction_safe_dynamic true try type_info typeid typename uint16_t uint32_t uint8_t using vector volatile wchar_t
  xor_eq`);

const WORD = /^[A-Za-z_]\w*$/;

const isIdentifier = (name: string): boolean =>
  WORD.test(name) && !VERILOG_KEYWORDS.has(name) && !SYSTEM_VERILOG_KEYWORDS.has(name) && !ICARUS_KEYWORDS.has(name);

/** An instance keeps even a keyword as its name, escaped, so that the netlist shows the designer's parts. */
export const instanceName = (name: string): string => (isIdentifier(name) ? name : `\\${name} `);

export const VERILOG_NAMES: NameRules = {
  caseBlind: false,
  allows(name, { kind, owner, inTop }) {
    if (BUILT_IN_CLASSES.has(name)) return false;
    if (kind === 'instance') return WORD.test(name);
    // Verilator puts the top's ports beside an instance that bears the top's name, and these two ports never yield.
    if (kind === 'module' && (name === CLOCK || name === RESET)) return false;
    if (inTop && (CPP_WORDS.has(name) || (kind === 'port' && name === owner))) return false;
    return isIdentifier(name);
  },
};
