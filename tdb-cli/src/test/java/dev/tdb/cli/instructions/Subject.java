package dev.tdb.cli.instructions;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** What the comparison needs from an instruction set. */
interface Subject {
    Abi abi();

    Isa isa();

    /** The assembly file under {@code guests} that defines {@code run_snippet}, as {@code driver.c} declares it. */
    String runner();

    /** Names the 64-bit slots that the runner loads and stores. */
    List<String> registers();

    /** Options for qemu, such as its CPU model. */
    default List<String> qemuOptions() {
        return List.of();
    }

    /** The signals whose traps end qemu, where the kernel would deliver them. qemu does not run such trials. */
    default Set<Integer> signalsFatalToQemu() {
        return Set.of();
    }

    /** At least one snippet for each row of the decode table that can run by itself. */
    List<Snippet> draw(Random random);
}
