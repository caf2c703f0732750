package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.isa.TargetDescription;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The 67 registers that gdb has built in for Alpha. gdb 18 wants them described all the same. */
enum AlphaDebugView implements DebugView {
    INSTANCE;

    private static final int GP = 29;
    private static final int PC = 64;
    private static final int PLACEHOLDER = 65;
    private static final int UNIQUE = 66;
    private static final Linkage LINKAGE = new AlphaLinkage(PC);
    private static final List<Slot> SLOTS = IntStream.rangeClosed(0, UNIQUE)
            .mapToObj(number -> new Slot(nameOf(number), Long.BYTES))
            .toList();

    @Override
    public List<Slot> registers() {
        return SLOTS;
    }

    @Override
    public List<Integer> expedited() {
        return List.of(PC, Registers.SP, Registers.FP, Registers.RA);
    }

    @Override
    public String targetDescription() {
        return new TargetDescription(this, AlphaDebugView::typeOf)
                .feature("org.gnu.gdb.alpha.core", SLOTS.size())
                .text();
    }

    @Override
    public Optional<String> bareDescription() {
        return Optional.of(new TargetDescription(this, AlphaDebugView::typeOf).text());
    }

    @Override
    public String architecture() {
        return "alpha";
    }

    @Override
    public long read(CpuState state, int number) {
        if (number == PC) {
            return state.pc();
        }
        return isStored(number) ? state.get(storage(number)) : 0;
    }

    @Override
    public Linkage linkage() {
        return LINKAGE;
    }

    @Override
    public void write(CpuState state, int number, long value) {
        if (number == PC) {
            state.jump(value & -Isa.INSTRUCTION_SIZE);
        } else if (isStored(number)) {
            state.set(storage(number), number == Registers.FPCR ? value & Fpcr.IMPLEMENTED : value);
        }
    }

    @Override
    public Optional<Operand> emitRead(int number, long pc, Ops ops) {
        if (number < 0 || number > UNIQUE) {
            return Optional.empty();
        }
        return Optional.of(isStored(number) ? Register.fixed(storage(number)) : Operand.of(number == PC ? pc : 0));
    }

    private static boolean isStored(int number) {
        return number != Registers.ZERO && number != PC && number != PLACEHOLDER;
    }

    private static int storage(int number) {
        return number == UNIQUE ? Registers.UNIQUE : number;
    }

    private static String typeOf(int number) {
        return switch (number) {
            case PC -> "code_ptr";
            case GP, Registers.SP -> "data_ptr";
            default -> number > Registers.ZERO && number < Registers.FPCR ? "ieee_double" : "int64";
        };
    }

    private static String nameOf(int number) {
        return switch (number) {
            case PC -> "pc";
            case PLACEHOLDER -> "";
            default -> Registers.name(storage(number));
        };
    }
}
