"""Writes an expression's tree as text again, so that a message can name a part of it."""

from .escapes import escaped
from .syntax import BINDING, Constant, Element, Function, ListOf, Name, Node, Operation, Slice


def spelled(node: Node, loosest: int = 0) -> str:
    """In brackets, if its operator is looser than `loosest`."""
    match node:
        case Constant(str(text)):
            return f'"{escaped(text)}"'
        case Constant(number, is_decimal):
            return str(number) if is_decimal or int(number) < 0 else f"x{number:X}"
        case Name(name, literal):
            return f"`{name}`" if literal else name
        case Element(of, subscript):
            return f"{of}[{spelled(subscript)}]"
        case Slice(start, end):
            return f"mem[{spelled(start)}:{spelled(end)}]"
        case ListOf(items):
            return f"[{', '.join(map(spelled, items))}]"
        case Function(name, argument):
            return f"{name}({spelled(argument)})"
        case Operation("not", operands):
            return f"not {spelled(operands[0], len(BINDING))}"
        case Operation(symbol, operands):
            level = BINDING[symbol]
            text = f"{spelled(operands[0], level)} {symbol} {spelled(operands[1], level + 1)}"
            return f"({text})" if level < loosest else text
        case _:
            return f"${node.name}"
