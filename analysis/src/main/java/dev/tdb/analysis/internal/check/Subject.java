package dev.tdb.analysis.internal.check;

import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.SystemObserver;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One address space that is being checked, with all that a checker works with. */
public final class Subject {
    /** A shadow of a 64-bit address space has so many bits of address. Higher addresses share those of lower ones. */
    private static final int SHADOW_BITS = 36;

    private final Checks checks;
    private final GuestMemory memory;
    private final Isa isa;
    private final int wordSize;
    private final long addressMask;
    private final Instrumentation instrumentation;
    private final Linkage linkage;
    private final Register[] arguments;
    private final Code code;
    private final Returns returns;
    private final Entries entries;
    private final Reports reports;
    private final Heap heap;
    private final Checker checker;
    private final Tool tool;
    private final List<PrivateMemory> shadows = new ArrayList<>();

    Subject(Checks checks, GuestProcess process, Tool tool) {
        Machine machine = process.machine();
        this.checks = checks;
        this.tool = tool;
        memory = machine.memory();
        isa = machine.isa();
        wordSize = isa.addressBits() / Byte.SIZE;
        addressMask = isa.addressMask();
        instrumentation = machine.instrumentation();
        linkage = isa.debugView().linkage();
        arguments = linkage.arguments().toArray(new Register[0]);
        code = new Code(this, process.loader().isEmpty());
        returns = new Returns(this);
        entries = new Entries(this);
        reports = new Reports(this, checks.contexts(), checks.mayStop());
        heap = new Heap(this, checks.ownsHeap(), checks.reusesSoon());
        instrumentation.observe(Pattern.any(), returns);
        instrumentation.observe(Pattern.any(), entries);
        checker = tool.open(this);
    }

    public CheckOptions options() {
        return checks.options();
    }

    public Instrumentation instrumentation() {
        return instrumentation;
    }

    public GuestMemory memory() {
        return memory;
    }

    public Isa isa() {
        return isa;
    }

    public Linkage linkage() {
        return linkage;
    }

    public Register argumentRegister(int index) {
        return arguments[index];
    }

    /** The bytes of a pointer. */
    public int wordSize() {
        return wordSize;
    }

    public long addressMask() {
        return addressMask;
    }

    /** The bits of address of a private memory that has a byte for each of the guest's. */
    public int shadowBits() {
        return Math.min(isa.addressBits(), SHADOW_BITS);
    }

    /**
     * A private memory that grows with the guest's, and is given back when the program ends. It has {@code 2^scale}
     * bytes for each of the guest's.
     */
    public PrivateMemory shadow(String name, int scale) {
        PrivateMemory shadow = instrumentation.privateMemory(name, shadowBits() + scale);
        shadows.add(shadow);
        return shadow;
    }

    void clearShadows() {
        for (PrivateMemory shadow : shadows) {
            shadow.fill(0, shadow.size(), 0);
        }
    }

    public SystemObserver.Services kernel() {
        return checks.services();
    }

    /** The thread whose instruction is being run or translated. */
    public GuestThread running() {
        return checks.services().running();
    }

    public Symbols symbols() {
        return checks.symbols();
    }

    public Stacks stacks() {
        return checks.stacks();
    }

    /** The number of the stack of a thread whose registers are those before the instruction at {@code pc}. */
    public int stack(GuestThread thread, long pc) {
        return checks.stacks().capture(thread, pc);
    }

    public Code code() {
        return code;
    }

    public Reports reports() {
        return reports;
    }

    public Heap heap() {
        return heap;
    }

    public Checker checker() {
        return checker;
    }

    /** The thread register that is other than 0 while a thread is quiet. */
    public Register quiet() {
        return returns.quiet();
    }

    /** Whether the instruction that is being translated begins a function which may be replaced, and so may not run. */
    public boolean isReplaced(long pc) {
        return entries.isReplaced(pc);
    }

    /** The pointer at an address, or 0 if nothing is mapped there. No watchpoint sees it. */
    public long peekWord(long address) {
        return memory.peekValue(address, wordSize);
    }

    /** Says where an address is: in or by a block, in a variable or on a stack. */
    public List<Finding.Detail> describe(GuestProcess process, long address) {
        List<Finding.Detail> block = heap.describe(address);
        if (!block.isEmpty()) {
            return block;
        }
        Area area = memory.areaAt(address);
        String where =
                area == null ? "is not stack'd, malloc'd or (recently) free'd" : "is in a mapping, and in no block";
        Symbol symbol = symbols().holding(process, address).orElse(null);
        List<GuestThread> threads = process.threads();
        for (int i = 0; area != null && i < threads.size(); i++) {
            where = area.equals(memory.areaAt(threads.get(i).stackPointer()))
                    ? "is on thread " + (i + 1) + "'s stack"
                    : where;
        }
        if (symbol != null) {
            where = "is " + (address - symbol.address()) + " bytes inside data symbol \""
                    + Names.printable(symbol.demangled()) + "\"";
        }
        return List.of(new Finding.Detail("Address " + TextLog.hex(address) + " " + where));
    }

    Tool tool() {
        return tool;
    }

    Returns returns() {
        return returns;
    }

    @Nullable
    Interceptor interceptorOf(String function) {
        Interceptor own = heap.interceptorOf(function);
        return own != null ? own : checker.interceptorOf(function);
    }
}
