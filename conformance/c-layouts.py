"""Usage: c-layouts.py LATHE SCRATCH

Compares each size and offset from -fdump-go-spec and -godefs with what the C compiler says.
"""

import re
import subprocess
import sys
from pathlib import Path

HEADERS = """
    aio.h arpa/inet.h dirent.h elf.h fcntl.h glob.h grp.h ifaddrs.h link.h net/if.h netdb.h
    netinet/ip.h netinet/tcp.h poll.h pthread.h pwd.h regex.h sched.h setjmp.h signal.h stdio.h
    stdlib.h sys/epoll.h sys/resource.h sys/socket.h sys/stat.h sys/timex.h termios.h time.h
    ucontext.h utmp.h linux/input.h linux/perf_event.h linux/usb/ch9.h linux/virtio_net.h
""".split()
INCLUDES = "#define _GNU_SOURCE\n" + "".join(f"#include <{name}>\n" for name in HEADERS)

# Prints a type's size, and the offset of each field.
REPORTER = """
func report(name string, value any) {
    t := reflect.TypeOf(value)
    println(name, "-", t.Size())
    for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
        println(name, t.Field(i).Name, t.Field(i).Offset)
    }
}
"""

lathe, scratch = sys.argv[1], Path(sys.argv[2])


def run(*command):
    done = subprocess.run(command, cwd=scratch, text=True, capture_output=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)}:\n{done.stderr}")
    return done.stdout + done.stderr


def go_layouts(declarations, names):
    calls = "".join(f'report("{name}", *new({name}))\n' for name in names)
    main = f'package main\nimport "reflect"\n{REPORTER}\nfunc main() {{\n{calls}}}\n'
    (scratch / "report.go").write_text(main)
    (scratch / "declarations.go").write_text(declarations)
    run(lathe, "cc", "-o", "report", "report.go", "declarations.go")
    return [line.split() for line in run("./report").splitlines()]


def compare(title, rows, c_type, c_field):
    checks, fields = [], set()
    for name, field, value in rows:
        if field == "-":
            checks.append(f"sizeof({c_type(name)}) == {value}")
        elif not re.fullmatch(r"_|Godump_\d+_pad|Pad_cgo_\d+|Anon\d+", field):
            fields.add(c_field(name, field))
            checks.append(f"__builtin_offsetof({c_type(name)}, {c_field(name, field)}) == {value}")
    undefined = "".join(f"#undef {field}\n" for field in sorted(fields))
    asserted = "".join(f'_Static_assert({check}, "");\n' for check in checks)
    (scratch / "checks.c").write_text(INCLUDES + undefined + asserted)
    run("cc", "-fsyntax-only", "checks.c")
    print(f"{title}: {len(checks)} sizes and offsets from {len(HEADERS)} headers agree")


(scratch / "headers.c").write_text(INCLUDES)
run(lathe, "cc", "-fsyntax-only", "-fdump-go-spec=spec.txt", "headers.c")
spec = (scratch / "spec.txt").read_text()
structs = re.findall(r"^type (_\w+) struct \{ ", spec, re.M)
expanded = run("cc", "-E", "-P", "headers.c")
tags = {"_" + tag: keyword for keyword, tag in re.findall(r"\b(struct|union)\s+(\w+)\s*\{", expanded)}
identifiers = set(re.findall(r"\w+", expanded))
# Clang's own headers differ from GCC's.
structs = [name for name in structs if name[1:] in identifiers]


def spec_type(name):
    return f"{tags.get(name, '')} {name[1:]}"


def unescaped(field):
    return field[1:] if re.fullmatch("_(type|func|range|map|select|chan|var|go)", field) else field


spec_rows = go_layouts("package main\n" + spec, structs)
compare("-fdump-go-spec", spec_rows, spec_type, lambda _, field: unescaped(field))

definitions = "".join(f"type G{name} C.{spec_type(name).strip().replace(' ', '_')}\n" for name in structs)
(scratch / "input.go").write_text(f'package main\n/*\n{INCLUDES}*/\nimport "C"\n{definitions}')
godefs_rows = go_layouts(run(lathe, "cgo", "-godefs", "input.go"), ["G" + name for name in structs])


def godefs_field(name, field):
    """Finds the C field that lost its prefix and gained a capital."""
    if field.startswith("X_"):
        return field[1:]
    for owner, c_name, _ in spec_rows:
        plain = unescaped(c_name)
        forms = [plain, plain.partition("_")[2]]
        if "G" + owner == name and any(field in (f[:1].upper() + f[1:], "X" + f) for f in forms):
            return plain
    return field[0].lower() + field[1:]


compare("-godefs", godefs_rows, lambda name: spec_type(name[1:]), godefs_field)
