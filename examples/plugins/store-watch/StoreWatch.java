import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Plugin;
import dev.tdb.sdt.api.Register;
import java.util.Map;
import java.util.TreeMap;

/**
 * The store production of the DISE paper (Corliss, Lewis and Roth, figure 2d): every store compares its aligned address
 * with a private register, and calls a handler on a match. The argument names the variable to watch.
 */
public final class StoreWatch implements Plugin {
    private static final Operand ALIGN = Operand.of(~7L);

    private final Map<Long, Long> storesByPc = new TreeMap<>();

    @Override
    public void start(Program program) {
        long variable = program.addressOf(program.argument())
                .orElseThrow(() -> new IllegalArgumentException("no variable is named '" + program.argument() + "'"));
        Instrumentation instrumentation = program.instrumentation();
        Register watched = instrumentation.privateRegister();
        instrumentation.write(watched, variable & ~7L);

        instrumentation.install(Pattern.of(InstructionClass.STORE), ops -> {
            for (Expansion.Access access : ops.accesses()) {
                if (access.store()) {
                    Operand aligned = ops.and(access.address(), ALIGN);
                    ops.callIf(Comparison.EQ, aligned, watched, this::handle, Operand.of(ops.address()));
                }
            }
        });
    }

    private void handle(long pc) {
        storesByPc.merge(pc, 1L, Long::sum);
    }

    @Override
    public void finish() {
        storesByPc.forEach((pc, count) -> System.err.println(count + " stores at 0x" + Long.toHexString(pc)));
    }
}
