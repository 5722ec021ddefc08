// Which names VHDL-2008 allows in the code that Kumiko prints.
import { CLOCK, RESET } from '../design.ts';
import { type NameRules, wordSet } from '../names.ts';

/** The reserved words, then what the printed code needs from its libraries and a declaration would hide. */
export const VHDL_RESERVED = wordSet(`
  abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer bus
  case component configuration constant context cover default disconnect downto else elsif end entity exit fairness file
  for force function generate generic group guarded if impure in inertial inherit inout is label library linkage literal
  loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure process
  property protected pure range record register reject release rem report restrict restrict_guarantee return rol ror
  select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units until
  use variable vmode vprop vunit wait when while with xnor xor

  false ieee resize rising_edge shift_left shift_right signed std std_logic std_logic_vector to_integer true unsigned
  work`);

export const VHDL_NAMES: NameRules = {
  caseBlind: true,
  allows(name, { kind, owner, inTop }) {
    const word = name.toLowerCase();
    if (!/^[A-Za-z](_?[A-Za-z0-9])*$/.test(name) || VHDL_RESERVED.has(word)) return false;
    if (kind === 'module') return word !== CLOCK && word !== RESET;
    // Hiding the entity's name is legal, but GHDL warns of it; only the design's interface is worth that.
    return word !== owner?.toLowerCase() || (kind === 'port' && inTop === true);
  },
};
