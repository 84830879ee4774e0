"""The same calculator on a `CompiledStackMachine`, which changes its state in place."""

from array import array

from stackdbg_rpn import WORDS, Rpn, RpnProgram

from stackdbg import languages as api


class Core:
    """The state, and the loop that runs steps. This is the only part worth compiling."""

    def __init__(self, words):
        self.words = words
        self.stack = array("q", [0] * len(words))  # No word adds more than one value.
        self.marks = api.AddressMarks(len(words) + 1)
        self.steps = self.depth = self.call_depth = 0
        self.stop_depth = self.watched_slot = -1

    def next_step(self):
        """The lowest slot that it uses, and what it leaves from there up. Raises `api.Fault`."""
        word = self.words[self.steps]  # With no jumps, the step's number is also its address.
        takes, results = WORDS.get(word) or (0, [lambda: int(word)])
        if (base := self.depth - takes) < 0:
            raise api.Fault(f"`{word}` needs {takes} on the stack, which holds {self.depth}")
        operands = self.stack[base : self.depth]
        if word == "/" and operands[-1] == 0:
            raise api.Fault("division by zero")
        left = [operands[one] if isinstance(one, int) else one(*operands) for one in results]
        if any(abs(value) >= 10**18 for value in left):
            raise api.Fault("the result has more than 18 digits")
        return base, left

    def run(self, count, write):
        for _ in range(min(count, len(self.words) - self.steps)):
            base, left = self.next_step()
            if self.words[self.steps] == ".":
                write(b"%d\n" % self.stack[base])
            if self.marks.counting:
                self.marks.counts[self.steps] += 1
            self.stack[base : base + len(left)] = array("q", left)
            self.steps, self.depth = self.steps + 1, base + len(left)
            if self.marks.flags[self.steps] or self.stop_depth >= 0 or self.watched_slot >= base:
                return


class CoreMachine(api.CompiledStackMachine[Core]):
    numbers = ("steps", "depth")

    def __init__(self, program, host):
        self.spans = [site.span for site in program.sites()]
        super().__init__(host, Core([program.sources[0].excerpt(span) for span in self.spans]))
        self.cause = ""

    def buffers(self):
        return [(self.core.stack, self.core.depth)]

    def run(self, count):
        try:
            self.core.run(count, self.host.write)
        except api.Fault as fault:
            self.cause = str(fault)
            return api.Status.FAULT
        return api.Status.READY if self.position() else api.Status.EXIT

    def fault(self):
        return api.Diagnostic(self.cause, self.spans[self.steps])

    def position(self):
        return api.Position(0, self.steps, 0, True) if self.steps < len(self.spans) else None

    def frames(self, thread, limit):
        return [api.Frame("main", self.spans[self.steps])] if self.position() else []

    def stack_value(self, slot):
        return api.Value(str(self.core.stack[slot]), self.core.stack[slot])

    def write(self, cell, value):
        if abs(value) >= 10**18:
            raise api.EditError("that has more than 18 digits")
        self.core.stack[cell.key] = value

    def effect(self):
        if not self.position():
            return None
        word = self.core.words[self.steps]
        try:
            base, left = self.core.next_step()
        except api.Fault:
            return api.Effect(f"{word} fails")
        reads = [api.Cell("stack", slot) for slot in range(base, self.core.depth)]
        kind = "computed" if reads else "literal"
        flows = [api.Flow(api.Cell("stack", base + at), kind, reads) for at in range(len(left))]
        return api.Effect(f"{word} leaves {left}", flows, reads)


class CoreProgram(RpnProgram):
    def start(self, host):
        return CoreMachine(self, host)


class CoreRpn(Rpn):
    name, title, endings = "rpn-core", "RPN, with a core", (".rpnc",)

    def load(self, sources, options):
        sites = super().load(sources, options).sites()
        return CoreProgram(sources[0], [site.span for site in sites])
