"""What each mnemonic, trap and directive does."""

from ..contract.language import WordDoc
from .instruction_set import DIRECTIVES, SPELLINGS, usage

_TEXTS = {
    "ADD": "DR = SR1 + SR2, or SR1 + a number from -16 to 15. Sets NZP.",
    "AND": "DR = SR1 AND SR2, or SR1 AND a number from -16 to 15, bit by bit. Sets NZP.",
    "NOT": "DR = SR with every bit flipped. Sets NZP.",
    "BR": "Always branches. The same as BRnzp.",
    "BRnzp": "Always branches.",
    "BRn": "Branches if the last result was negative.",
    "BRz": "Branches if the last result was zero.",
    "BRp": "Branches if the last result was positive.",
    "BRnz": "Branches if the last result was negative or zero.",
    "BRnp": "Branches if the last result was not zero.",
    "BRzp": "Branches if the last result was zero or positive.",
    "NOP": "Does nothing.",
    "JMP": "Jumps to the address in BaseR.",
    "JSR": "Calls the subroutine at LABEL, leaving the return address in R7.",
    "JSRR": "Calls the subroutine whose address is in BaseR, leaving the return address in R7.",
    "RET": "Returns from a subroutine: jumps to the address in R7.",
    "RTI": "Returns from an interrupt or trap: pops the PC and PSR. Supervisor mode only.",
    "LD": "DR = the word at LABEL. Sets NZP.",
    "LDI": "DR = the word whose address is stored at LABEL. Sets NZP.",
    "LDR": "DR = the word at BaseR + an offset from -32 to 31. Sets NZP.",
    "LEA": "DR = the address of LABEL. Sets NZP in edition 2 only.",
    "ST": "Stores SR at LABEL.",
    "STI": "Stores SR at the address that is stored at LABEL.",
    "STR": "Stores SR at BaseR + an offset from -32 to 31.",
    "TRAP": "Calls the system routine that the trap table lists, x00 to xFF.",
    "GETC": "TRAP x20: waits for a key and puts it in R0, without echo.",
    "OUT": "TRAP x21: prints the character in R0.",
    "PUTC": "TRAP x21: prints the character in R0. The same as OUT.",
    "PUTS": "TRAP x22: prints the string at the address in R0, a character a word, up to x0000.",
    "IN": "TRAP x23: prompts for a key, echoes it and puts it in R0.",
    "PUTSP": "TRAP x24: prints the string at the address in R0, two characters a word, low first.",
    "HALT": "TRAP x25: stops the machine.",
    ".ORIG": "Starts a segment: the words that follow are loaded from this address up.",
    ".FILL": "One word: a number from -32768 to 65535, a character, or a label's address.",
    ".BLKW": "Reserves count words, each holding the value, or 0.",
    ".STRINGZ": "A word for each byte of the text, which may span lines, then x0000.",
    ".END": "Ends a segment. It does not stop the machine: HALT does.",
}

WORDS = {
    name: WordDoc(usage(name.upper()).partition(" ")[2], _TEXTS[name])
    for name in (*SPELLINGS, *DIRECTIVES)
}
