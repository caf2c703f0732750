package dev.tdb.linux.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.linux.internal.ClassFiles;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.linux.internal.call.CallRow;
import dev.tdb.linux.internal.call.CallTable;
import dev.tdb.linux.internal.call.Handler;
import dev.tdb.linux.internal.call.Parameter;
import dev.tdb.linux.internal.family.Families;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.task.PendingCall;
import dev.tdb.linux.internal.task.World;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.StringEntry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** The call table and the code that serves calls say the same. */
class CallTableTest {
    private final ToyKernel toy = new ToyKernel();
    private final World fresh = new Copier().copy(toy.kernel.world());

    @Test
    void eachHandlerHasACaseForExactlyItsRows() throws IOException {
        // A case's name is a string in some class, whether or not the table knows of it.
        Set<String> names = new TreeSet<>(CallTable.names());
        for (Path file : ClassFiles.all()) {
            for (PoolEntry entry : ClassFile.of().parse(file).constantPool()) {
                if (entry instanceof StringEntry text && text.stringValue().matches("[a-z_][a-z0-9_]+")) {
                    names.add(text.stringValue());
                }
            }
        }
        List<String> wrong = new ArrayList<>();
        for (String name : names) {
            CallRow row = CallTable.row(name);
            for (Handler handler : EnumSet.complementOf(EnumSet.of(Handler.ABI, Handler.NONE))) {
                if (hasCase(handler, row) != (handler == row.handler())) {
                    wrong.add(handler + (handler == row.handler() ? " has no case for " : " has no row for ") + name);
                }
            }
        }
        assertThat(wrong).isEmpty();
    }

    @Test
    void everyRowFitsTheRegistersAndHasWhatItsPathsNeed() {
        for (String name : CallTable.names()) {
            List<Parameter> kinds = CallTable.row(name).parameters();
            assertThat(kinds.size() + Collections.frequency(kinds, Parameter.WIDE))
                    .as(name)
                    .isLessThanOrEqualTo(6);
            for (int i = 0; i < kinds.size(); i++) {
                List<Parameter> later = kinds.subList(i + 1, kinds.size());
                switch (kinds.get(i)) {
                    case WIDE -> assertThat(later).as(name).noneMatch(Parameter::namesFile);
                    case PATH_OPEN -> assertThat(later).as(name).startsWith(Parameter.OPEN_FLAGS);
                    case FOLDER -> assertThat(later.getFirst().name()).as(name).startsWith("PATH_");
                    case BYTES, ADDRESS_ENTRY, ADDRESS_CHANGE, MESSAGES ->
                        assertThat(later.getFirst()).as(name).isIn(Parameter.INT, Parameter.LONG);
                    default -> {}
                }
            }
        }
    }

    @Test
    void aVariantIsCoveredByItsPlainNameAndItsFamily() {
        assertThat(CallTable.row("fstatat64").names()).containsExactlyInAnyOrder("fstatat64", "fstatat", "stat");
        CallRow unserved = CallTable.row("osf_lstat");
        assertThat(unserved.handler()).isEqualTo(Handler.NONE);
        assertThat(unserved.names()).contains("stat");
        assertThat(unserved.namesFiles()).isTrue();
    }

    /** Whatever a handler does with arguments of 0, but for not knowing the name, shows that it has a case. */
    private boolean hasCase(Handler handler, CallRow row) {
        Handlers handlers = new Families(toy.kernel);
        KernelCall call = new KernelCall(toy.kernel, new Dispatcher(handlers));
        call.begin(toy.first(), new PendingCall(0, 0, 0), row, false);
        boolean known;
        try {
            known = handlers.serve(handler, call) != SystemCall.UNKNOWN;
        } catch (RuntimeException refused) {
            known = true;
        }
        if (known) {
            toy.kernel.setWorld(new Copier().copy(fresh));
        }
        return known;
    }
}
