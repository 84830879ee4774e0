"""A caique program, to be run by its rewrite rules."""

from ..contract.host import Host
from ..contract.machine import Machine
from .machine import RewriteMachine
from .program import CaiqueProgram


class RewriteProgram(CaiqueProgram):
    def start(self, host: Host) -> Machine:
        return RewriteMachine(self.syntax, host)
