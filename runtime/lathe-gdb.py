"""Teaches gdb the values and goroutines of a Go program that Lathe built.

    gdb -x runtime/lathe-gdb.py PROGRAM

It finds the runtime's structures through their DWARF, and reads memory only.
"""

import re

import gdb
import gdb.printing
import gdb.unwinder

WORD = 8
MISSING = "<optimized out>"

# gdb takes a symbol without DWARF, such as type:main.T, for one of Ada's, and rewrites it.
RAW_NAMES = "with print demangle off --"

# From package internal/abi.
KIND_ARRAY, KIND_POINTER, KIND_SLICE = 17, 22, 23
GROUP_SLOTS = 8
CONTROL_EMPTY = 0x80
LARGEST_IN_SLOT = 128


def find_type(name):
    for spelling in (name, "struct " + name):
        try:
            return gdb.lookup_type(spelling)
        except gdb.error:
            pass
    return None


def value_at(address, value_type):
    return gdb.Value(int(address)).cast(value_type.pointer()).dereference()


def word_at(address):
    return int.from_bytes(gdb.selected_inferior().read_memory(int(address), WORD), "little")


def variable(name):
    symbol = gdb.lookup_global_symbol(name)
    if symbol is None:
        raise gdb.GdbError(f"{name} is not described: is this a Go program with DWARF, from Lathe?")
    return symbol.value()


def symbol_at(address):
    """Returns the name of the symbol that an address lies in, or None."""
    answer = gdb.execute(f"{RAW_NAMES} info symbol {int(address)}", to_string=True)
    found = re.match(r"(.*?)( \+ \d+)? in section ", answer)
    return found and found[1]


def text_of(string):
    length = int(string["len"])
    return string["str"].string("utf-8", "replace", length) if length else ""


def is_missing(value):
    try:
        return value.is_optimized_out
    except gdb.MemoryError:
        return True


def mentioned(value, member):
    """Returns the type that the compiler left in an empty array of pointers."""
    return value.type.strip_typedefs()[member].type.target().target()


def size_of(value_type):
    return value_type.strip_typedefs().sizeof


def align_of(value_type):
    plain = value_type.strip_typedefs()
    if plain.code == gdb.TYPE_CODE_STRUCT:
        return max((align_of(field.type) for field in plain.fields()), default=1)
    if plain.code == gdb.TYPE_CODE_ARRAY:
        return align_of(plain.target())
    return plain.sizeof // 2 if plain.code == gdb.TYPE_CODE_COMPLEX else plain.sizeof


def numbered(values):
    return ((f"[{index}]", value) for index, value in enumerate(values))


# Values


class Sequence:
    """Elements that lie one after another."""

    def __init__(self, title, first, length):
        self.title, self.first, self.length = title, first, length

    def display_hint(self):
        return "array"

    def to_string(self):
        return self.title

    def children(self):
        return numbered(self.first[index] for index in range(self.length))


class Text:
    def __init__(self, text):
        self.text = text

    def to_string(self):
        return self.text


class String:
    """gdb prints strings itself, but leaves them out of backtraces unless a script does."""

    def __init__(self, value):
        self.bytes, self.length = value["str"], int(value["len"])

    def display_hint(self):
        return "string"

    def to_string(self):
        return self.bytes.lazy_string("utf-8", self.length) if self.length > 0 else ""


def show_slice(name, value):
    if is_missing(value["array"]) or is_missing(value["len"]):
        return Text(MISSING)
    length = int(value["len"])
    if int(value["array"]) == 0:
        return Text(f"{name} nil")
    capacity = "" if is_missing(value["cap"]) else f", cap {int(value['cap'])}"
    return Sequence(f"{name} len {length}{capacity}", value["array"], length)


class Map:
    """A Swiss table, as runtime/maplayout.go describes it."""

    def __init__(self, name, value):
        self.name, self.header = name, value["header"]
        self.key, self.element = mentioned(value, "key"), mentioned(value, "element")

    def display_hint(self):
        return "map"

    def to_string(self):
        return f"{self.name} len {int(self.header['used'])}"

    def children(self):
        key_size, key_align = self.room_for(self.key)
        element_size, element_align = self.room_for(self.element)
        offset, slot_size = 0, key_size or 0
        if element_size:
            offset = key_size + -key_size % element_align
            slot_size = offset + element_size
            slot_size += -slot_size % max(key_align, element_align)
        # A group that ends in empty slots is padded like any struct.
        group_size = WORD + (GROUP_SLOTS * slot_size or WORD)
        for group in self.groups(group_size):
            controls = word_at(group)
            for index in range(GROUP_SLOTS):
                if not controls >> 8 * index & CONTROL_EMPTY:
                    slot = group + WORD + index * slot_size
                    yield "key", self.held_at(slot, self.key)
                    yield "element", self.held_at(slot + offset, self.element)

    def groups(self, group_size):
        directory, count = int(self.header["directory"]), int(self.header["tableCount"])
        if count == 0 and directory:
            yield directory
        table_type = find_type("runtime.mapTable")
        for index in range(count):
            table = value_at(word_at(directory + index * WORD), table_type)
            if int(table["index"]) == index:
                first = int(table["groups"])
                yield from range(first, first + (int(table["mask"]) + 1) * group_size, group_size)

    @staticmethod
    def room_for(held):
        return (WORD, WORD) if size_of(held) > LARGEST_IN_SLOT else (size_of(held), align_of(held))

    @staticmethod
    def held_at(address, held):
        return value_at(word_at(address) if size_of(held) > LARGEST_IN_SLOT else address, held)


class Channel:
    def __init__(self, name, value):
        self.name, self.header = name, value["header"]
        self.element = mentioned(value, "element")
        self.count, self.capacity = int(self.header["count"]), int(self.header["capacity"])

    def display_hint(self):
        return "array"

    def to_string(self):
        closed = ", closed" if int(self.header["closed"]) else ""
        return f"{self.name} len {self.count}, cap {self.capacity}{closed}"

    def children(self):
        buffer, first = self.header["buffer"].cast(self.element.pointer()), int(self.header["first"])
        return numbered(buffer[(first + index) % self.capacity] for index in range(self.count))


class Dynamic:
    """The value in an interface that is not nil."""

    def __init__(self, value):
        has_methods = value.type.strip_typedefs().name == "runtime.iface"
        self.descriptor = value["tab"]["Type"] if has_methods else value["_type"]
        self.data = value["data"]

    def name(self):
        return self.name_of(self.descriptor)

    def value(self):
        """Returns None if nothing describes the type."""
        described = self.type_of(self.descriptor)
        if described is None:
            return None
        if int(self.descriptor["Size_"]) == int(self.descriptor["PtrBytes"]) == WORD:
            return gdb.Value(int(self.data).to_bytes(WORD, "little"), described)
        return value_at(self.data, described)

    def printer(self):
        value = self.value()
        if value is not None:
            shown = value.format_string()
            return Text(shown if shown.startswith(self.name() + " ") else f"({self.name()}) {shown}")
        element = int(self.descriptor["Kind_"]) == KIND_SLICE and self.element_of(self.descriptor)
        if not element:
            return Text(f"({self.name()}) {int(self.data):#x}")
        first, length, capacity = (word_at(int(self.data) + WORD * index) for index in range(3))
        title = f"{self.name()} len {length}, cap {capacity}"
        return Sequence(title, gdb.Value(first).cast(element.pointer()), length)

    @staticmethod
    def name_of(descriptor):
        """Types that package reflect makes have no symbol."""
        symbol = symbol_at(descriptor)
        return symbol[len("type:") :] if symbol else "?"

    @classmethod
    def type_of(cls, descriptor):
        kind = int(descriptor["Kind_"])
        described = find_type(cls.name_of(descriptor))
        if described is not None or kind not in (KIND_ARRAY, KIND_POINTER):
            return described
        element = cls.element_of(descriptor)
        if element is None or kind == KIND_POINTER:
            return element and element.pointer()
        length = value_at(descriptor, find_type("internal/abi.ArrayType"))["Len"]
        return element.array(int(length) - 1)

    @classmethod
    def element_of(cls, descriptor):
        """Arrays, pointers and slices have it in the same place."""
        return cls.type_of(value_at(descriptor, find_type("internal/abi.PtrType"))["Elem"])


def show_interface(value):
    first = value[value.type.strip_typedefs().fields()[0]]
    if is_missing(first) or is_missing(value["data"]):
        return None
    return Dynamic(value).printer() if int(first) else Text("nil")


def show_function(value):
    return Text("nil" if int(value) == 0 else symbol_at(word_at(value)) or hex(int(value)))


def is_function(value_type):
    """Tells a func type, which is a name for the address of a closure, by its form."""
    plain = value_type.strip_typedefs()
    return (
        value_type.code == gdb.TYPE_CODE_TYPEDEF
        and plain.code == plain.target().code == gdb.TYPE_CODE_PTR
        and plain.target().target().code == gdb.TYPE_CODE_VOID
    )


def choose_printer(value):
    plain = value.type.strip_typedefs()
    if plain.code == gdb.TYPE_CODE_PTR and is_function(value.type) and not is_missing(value):
        return show_function(value)
    if plain.code != gdb.TYPE_CODE_STRUCT or plain.name is None:
        return None
    name = value.type.name or plain.name
    if plain.name == "string":
        return Text(MISSING) if is_missing(value) else String(value)
    if plain.name.startswith("[]"):
        return show_slice(name, value)
    if plain.name in ("runtime.eface", "runtime.iface"):
        return show_interface(value)
    if plain.name.startswith(("map[", "chan ", "chan<- ", "<-chan ")) and not is_missing(value["header"]):
        if int(value["header"]) == 0:
            return Text(f"{name} nil")
        return (Map if plain.name.startswith("map[") else Channel)(name, value)
    return None


class Printers(gdb.printing.PrettyPrinter):
    def __call__(self, value):
        try:
            return choose_printer(value)
        except gdb.MemoryError:
            return None  # gdb then shows the words as they are


class Length(gdb.Function):
    """$len(VALUE) is the length of a string, slice, map or channel."""

    def invoke(self, value):
        plain = value.type.strip_typedefs()
        if "header" not in plain.keys():
            return value["len"]
        header = value["header"]
        return int(header) and int(header["used" if plain.name.startswith("map[") else "count"])


class DynamicValue(gdb.Function):
    """$dynamic(INTERFACE) is the value that an interface holds, with its own type."""

    def invoke(self, value):
        if is_missing(value) or int(value[value.type.strip_typedefs().fields()[0]]) == 0:
            raise gdb.GdbError("the interface is nil or optimised out")
        dynamic = Dynamic(value)
        if dynamic.value() is None:
            raise gdb.GdbError(f"{dynamic.name()} is not described")
        return dynamic.value()


# Goroutines

STATUSES = ("dead", "runnable", "running", "syscall", "waiting")
PRESERVED_REGISTERS = ("rbx", "r12", "r13", "r14", "r15")


def innermost(value):
    """Returns the word in a type of internal/runtime/atomic."""
    while value.type.strip_typedefs().code == gdb.TYPE_CODE_STRUCT:
        value = value[value.type.strip_typedefs().fields()[-1]]
    return value


class Goroutine:
    def __init__(self, g):
        self.g = g
        self.id, self.status = int(g["goid"]), STATUSES[int(g["status"])]

    @staticmethod
    def all():
        table, g_type = variable("runtime.allGoroutines"), find_type("runtime.g")
        array = int(innermost(table["array"]))
        count = int(innermost(table["count"]))
        found = (Goroutine(value_at(word_at(array + WORD * i), g_type)) for i in range(count))
        return sorted((each for each in found if each.status != "dead"), key=lambda each: each.id)

    def state(self):
        if self.status != "waiting":
            return self.status
        return text_of(variable("runtime.waitReasonTexts")[int(self.g["waitReason"])])

    def thread(self):
        """Returns the thread that it is on, or None."""
        m = self.g["m"]
        if int(m) and int(m["curg"]) == int(self.g.address) and int(innermost(self.g["onThread"])):
            for thread in gdb.selected_inferior().threads():
                if thread.ptid[1] == int(innermost(m["tid"])):
                    return thread
        return None

    def registers(self):
        """Returns the registers that it left its thread with."""
        if int(self.g["suspension"]):
            saved = self.g["suspension"]["state"]["generalRegisters"]
            names = {"pc": "rip", "flags": "eflags"}
            return {
                names.get(name, name if name[0] == "r" else "r" + name): int(saved[name])
                for name in saved.type.strip_typedefs().keys()
            }
        context = self.g["context"]
        registers = {name: int(context["registers"][i]) for i, name in enumerate(PRESERVED_REGISTERS)}
        registers.update(rip=int(context["pc"]), rsp=int(context["sp"]) + WORD, rbp=int(context["bp"]))
        return registers

    def visit(self, action):
        """Calls action with the goroutine's newest frame selected."""
        home, frame = gdb.selected_thread(), gdb.selected_frame()
        thread = self.thread()
        try:
            if thread is None:
                borrower.lend(self.registers())
            else:
                thread.switch()
            newest = gdb.newest_frame()
            if thread is None:
                while newest.type() == gdb.INLINE_FRAME:
                    newest = newest.older()
                newest = newest.older()
            newest.select()
            return action()
        finally:
            borrower.lend(None)
            home.switch()
            if frame.is_valid():
                frame.select()

    def place(self):
        """Describes the newest call that is not the runtime's."""
        if not self.g["started"]:
            return f"{symbol_at(self.g['startpc'])} (not started)"
        return self.visit(newest_own_call)


def newest_own_call():
    frame = newest = gdb.selected_frame()
    while frame is not None and re.match(r"runtime[.[]|__morestack", frame.name() or "runtime."):
        frame = frame.older()
    frame = frame or newest
    line = frame.find_sal()
    if line.symtab is None:
        return str(symbol_at(frame.pc()))
    return f"{frame.name()} at {line.symtab.filename}:{line.line}"


class FrameId:
    def __init__(self, sp, pc):
        self.sp, self.pc = sp, pc


class Borrower(gdb.unwinder.Unwinder):
    """Makes a stopped goroutine the caller of the thread's newest frame.

    The thread's registers stay as they are, so this also works on a core file.
    """

    def __init__(self):
        super().__init__("goroutine")
        self.registers = self.thread_sp = None

    def lend(self, registers):
        if registers is not None:
            self.thread_sp = int(gdb.newest_frame().read_register("rsp"))
        if registers is not None or self.registers is not None:
            self.registers = registers
            gdb.invalidate_cached_frames()

    def __call__(self, pending):
        if self.registers is None or int(pending.read_register("rsp")) != self.thread_sp:
            return None
        # Stacks grow down, so with this frame at the bottom gdb takes any other for its caller.
        pc = pending.read_register("rip")
        unwound = pending.create_unwind_info(FrameId(gdb.Value(WORD).cast(pc.type), pc))
        for name, content in self.registers.items():
            register_type = pending.read_register(name).type
            raw = content.to_bytes(WORD, "little")[: register_type.sizeof]
            unwound.add_saved_register(name, gdb.Value(raw, register_type))
        return unwound


class InfoGoroutines(gdb.Command):
    """List the goroutines, each with its state and its newest call outside the runtime.

    A star marks that of the selected thread. "info goroutines all" includes the runtime's own."""

    def invoke(self, argument, from_tty):
        for each in Goroutine.all():
            if argument == "all" or not each.g["system"]:
                mark = "*" if each.thread() == gdb.selected_thread() else " "
                gdb.write(f"{mark} {each.id} [{each.state()}] {each.place()}\n")


class OnGoroutine(gdb.Command):
    """Run a command on the stack of a goroutine: goroutine ID|all [COMMAND]

    The default command shows the stack. To see a variable, name a frame:
    goroutine 7 frame apply level 3 print x"""

    def invoke(self, argument, from_tty):
        which, _, command = argument.strip().partition(" ")
        chosen = [g for g in Goroutine.all() if which == str(g.id) or which == "all" and not g.g["system"]]
        if not chosen:
            raise gdb.GdbError(f"no goroutine '{which}'; usage: goroutine ID|all [COMMAND]")
        for each in chosen:
            gdb.write(f"goroutine {each.id} [{each.state()}]:\n")
            if each.g["started"]:
                each.visit(lambda: gdb.execute(command) if command else show_stack())
            else:
                gdb.write(each.place() + "\n")


def show_stack():
    """Leaves out the frames of the thread that a goroutine has borrowed."""
    frame, count = gdb.selected_frame(), 0
    while frame is not None:
        frame, count = frame.older(), count + 1
    gdb.execute(f"{RAW_NAMES} backtrace -{count}")


borrower = Borrower()
gdb.unwinder.register_unwinder(None, borrower, replace=True)
gdb.printing.register_pretty_printer(None, Printers("lathe"), replace=True)
Length("len")
DynamicValue("dynamic")
InfoGoroutines("info goroutines", gdb.COMMAND_STACK)
OnGoroutine("goroutine", gdb.COMMAND_STACK)
# The runtime preempts goroutines with this signal.
gdb.execute("handle SIGURG nostop noprint pass", to_string=True)
