import pytest

from stackdbg.languages import LoadError, Source
from stackdbg.languages.lc3.assembler import assemble
from stackdbg.languages.lc3.loader import load_images
from stackdbg.languages.lc3.object_writer import object_files

ONE = '.ORIG x3000\nTop\nLEA R0, MSG\nBR Top\nMSG .STRINGZ "a"\n'
TWO = ONE + ".ORIG x4000\nFAR .BLKW 2\n"
HEADER = bytes.fromhex("1c3015c0010101")
TABLE = (
    b"// Symbol table\n// Scope level 0:\n//\tSymbol Name       Page Address\n"
    b"//\t----------------  ------------\n//\tTop               3000\n"
    b"//\tMSG               3002\n\n"
)


def load(files):
    return load_images(
        [
            Source(name, "", data=data) if name.endswith(".obj") else Source(name, data.decode())
            for name, data in files.items()
        ]
    )


def built(text, path):
    return object_files([assemble(Source("a.asm", text))], path)


def contents(image):
    return [(segment.origin, list(segment.words)) for segment in image.segments]


def addresses(image):
    return {label.name: label.address for label in image.labels.values()}


def record(value, flag=0, text=b""):
    return value.to_bytes(2, "little") + bytes([flag]) + len(text).to_bytes(4, "little") + text


def test_the_bytes_of_each_format():
    classic = bytes.fromhex("3000 e001 0ffe 0061 0000")
    assert built(ONE, "a.obj") == {"a.obj": classic, "a.sym": TABLE}
    assert built(ONE, "a.hex") == {"a.hex": b"3000\nE001\n0FFE\n0061\n0000\n"}
    assert built(ONE, "a.bin")["a.bin"].startswith(b"0011000000000000\n1110000000000001\n")
    start = HEADER + record(0x3000, 1, b".ORIG x3000") + record(0xE001, 0, b"LEA R0, MSG")
    assert built(TWO, "a.obj")["a.obj"].startswith(start)


@pytest.mark.parametrize(
    ("text", "path"),
    [
        *((ONE, f"a.{ending}") for ending in ("obj", "bin", "hex")),
        (TWO, "a.obj"),
        (".ORIG x1C30\n.FILL x15C0\n.FILL x0101", "a.obj"),
        (".ORIG x3000\nxD000\nOUT: .FILL #53248\nA_VERY_LONG_LABEL BR PAST\nPAST", "a.obj"),
    ],
)
def test_round_trips(text, path):
    original = assemble(Source("a.asm", text))
    (image,) = load(built(text, path))
    assert contents(image) == contents(original)
    if path == "a.obj":
        again = assemble(image.source)
        assert (image.source.name, image.source.path) == ("a.obj", None)
        assert (contents(again), addresses(again)) == (contents(original), addresses(original))
        assert image.labels == again.labels
        assert [one.spans for one in image.segments] == [one.spans for one in again.segments]


def test_labels_come_from_embedded_lines():
    (image,) = load({"a.obj": built(TWO, "a.obj")["a.obj"]})
    assert addresses(image) == {"Top": 0x3000, "MSG": 0x3002, "FAR": 0x4000}
    string = record(97, 0, b"a") + record(0, 0, b'S .STRINGZ "a"')
    (image,) = load({"a.obj": HEADER + record(0x3000, 1) + string})
    assert addresses(image) == {"S": 0x3000}


def test_a_damaged_symbol_table_only_warns():
    table = TABLE + b"//\t$  3001\nnot a row at all\n"
    (image,) = load({"a.obj": built(ONE, "a.obj")["a.obj"], "a.sym": table})
    assert addresses(image) == {"Top": 0x3000, "MSG": 0x3002}
    assert [str(one.span) for one in image.warnings] == ["a.sym:9:1"]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.hex", b"; top\nx3000\n\n f025 ; halt"),
        ("a.bin", b"; top\n0011 0000 0000 0000\n\n 1111 0000 00100101; halt"),
    ],
)
def test_text_objects_are_their_own_source(name, data):
    (image,) = load({name: data})
    assert contents(image) == [(0x3000, [0xF025])]
    assert (image.source.text, image.segments[0].spans[0][1:3]) == (data.decode(), (4, 2))


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("a.obj", b"", "empty"),
        ("a.obj", b"\x30\x00\xf0", "cut short"),
        ("a.obj", b"\xfd\xff\0\0\0\0", "devices"),
        ("a.obj", b".ORIG x3000\n", "assembly text"),
        ("a.obj", b"LC-3 OBJ FILE\n", "lc3-ensemble"),
        ("a.obj", HEADER, "cut short"),
        ("a.obj", HEADER + record(0x3000, 1)[:-1], "cut short"),
        ("a.obj", HEADER + record(0x3000, 1, b"text")[:-1], "cut short"),
        ("a.obj", HEADER[:-1] + b"\2" + record(0x3000, 1), "version 01 02"),
        ("a.obj", HEADER + record(1), "before any origin"),
        ("a.obj", HEADER + record(1, 7), "flag 7"),
        ("a.obj", HEADER + (record(0x3000, 1) + record(1)) * 2, "overlaps"),
        ("a.hex", b"3000\n12345", "a.hex:2:1"),
        ("a.hex", b"FDFF\n1\n2", "a.hex:3:1"),
        ("a.bin", b"0011000000000000\n101", "3 digits"),
        ("a.bin", b"; nothing", "no words"),
        ("a.sym", TABLE, "none of the program's files"),
    ],
)
def test_bad_objects_get_messages(name, data, said):
    with pytest.raises(LoadError, match=said):
        load({name: data})


def test_all_files_report_at_once():
    files = {"a.txt": ONE.encode(), "b.asm": b".ORIG x5000\nBR X", "c.hex": b"3001\n0"}
    with pytest.raises(LoadError, match=r"(?s)b\.asm:2:4: error.*c\.hex:1:1: .*replaces .*a\.txt"):
        load(files)


@pytest.mark.parametrize(("path", "said"), [("a.hex", "one segment"), ("b.asm", "ending")])
def test_what_a_format_cannot_hold(path, said):
    with pytest.raises(LoadError, match=said):
        built(TWO, path)
