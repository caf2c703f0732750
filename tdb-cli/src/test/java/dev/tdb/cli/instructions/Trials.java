package dev.tdb.cli.instructions;

import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** One seed's trials of an instruction set, as an image for {@code driver.c}. */
final class Trials {
    private static final long BASE = 0x3000_0000;
    private static final int PAGE = 1 << 16;
    /** Enough that a snippet is compiled by its first runs and tested by the rest. */
    private static final int TRIALS_PER_SNIPPET = 12;

    private final Subject subject;
    private final Path folder;
    private final List<Snippet> snippets;
    private final List<String> registers;
    private final int stride;
    private final int firstState;
    private final int count;
    private final ByteBuffer image;

    Trials(Subject subject, long seed, Path folder) {
        this.subject = subject;
        this.folder = folder;
        Random random = new Random(seed);
        snippets = subject.draw(random);
        registers = subject.registers();
        stride = State.size(registers.size());
        int words = snippets.stream().mapToInt(snippet -> snippet.code().size()).sum();
        firstState = (words * Integer.BYTES + PAGE) & -PAGE;
        count = snippets.size() * TRIALS_PER_SNIPPET;
        image = ByteBuffer.allocate(firstState + count * stride)
                .order(subject.isa().byteOrder());
        for (int trial = 0; trial < count; trial++) {
            State state = before(trial);
            for (int slot = 0; slot < State.SIGNAL; slot++) {
                state.setSlot(slot, EdgeCases.integer(random));
            }
            if (trial % TRIALS_PER_SNIPPET == 0) {
                state.setSlot(State.CODE, BASE + image.position());
                snippet(trial).code().forEach(image::putInt);
            } else {
                state.setSlot(State.CODE, before(trial - 1).slot(State.CODE));
            }
            snippet(trial).prepare(state, random);
        }
    }

    /** Runs every trial in each of tdb's ways and under qemu, and describes the first difference for each row. */
    List<String> differences() throws IOException {
        Map<String, String> found = new TreeMap<>();
        ByteBuffer reference = run(Tdb.command("run", "--mode", "native"), image);
        ByteBuffer fragments = run(Tdb.command("run", "--compile-threshold", "never"), image);
        ByteBuffer compiled = run(Tdb.command("run", "--compile-threshold", "2"), image);
        ByteBuffer qemu = run(Qemu.command(subject.abi(), subject.qemuOptions()), withoutFlawedTrials(reference));
        for (int trial = 0; trial < count; trial++) {
            compare(trial, reference, "fragments", fragments, false, found);
            compare(trial, reference, "compiled", compiled, false, found);
            if (isJudgedByQemu(trial, reference)) {
                compare(trial, reference, "qemu", qemu, true, found);
            }
        }
        return List.copyOf(found.values());
    }

    private boolean isJudgedByQemu(int trial, ByteBuffer reference) {
        int signal = (int) state(reference, 0, trial).slot(State.SIGNAL);
        return !subject.signalsFatalToQemu().contains(signal)
                && snippet(trial).qemuFlaw(before(trial)).isEmpty();
    }

    /** The driver passes over a state that has no code. */
    private ByteBuffer withoutFlawedTrials(ByteBuffer reference) {
        ByteBuffer copy = ByteBuffer.wrap(image.array().clone());
        for (int trial = 0; trial < count; trial++) {
            if (!isJudgedByQemu(trial, reference)) {
                state(copy, firstState, trial).setSlot(State.CODE, 0);
            }
        }
        return copy;
    }

    private ByteBuffer run(Command emulator, ByteBuffer input) throws IOException {
        Path driver =
                Guest.of("instructions/driver.c", subject.runner()).with("-O2").build(subject.abi());
        Path file = Files.write(folder.resolve("image"), input.array());
        Path results = folder.resolve("results");
        emulator.with(driver, file, results, BASE, firstState, stride, count)
                .limit(Duration.ofMinutes(5))
                .run()
                .checkedOut();
        return ByteBuffer.wrap(Files.readAllBytes(results));
    }

    private void compare(
            int trial, ByteBuffer reference, String peer, ByteBuffer other, boolean loose, Map<String, String> found) {
        State ours = state(reference, 0, trial);
        State theirs = state(other, 0, trial);
        List<String> lines = new ArrayList<>();
        for (int slot = 0; slot < State.FIRST_REGISTER + registers.size(); slot++) {
            long difference = ours.slot(slot) ^ theirs.slot(slot);
            if (difference != 0 && loose && slot >= State.FIRST_REGISTER) {
                difference &= ~snippet(trial).looseBits(slot - State.FIRST_REGISTER, before(trial));
            }
            if (difference != 0) {
                lines.add("%s: was %x, native %x, %s %x"
                        .formatted(name(slot), before(trial).slot(slot), ours.slot(slot), peer, theirs.slot(slot)));
            }
        }
        if (!lines.isEmpty()) {
            found.computeIfAbsent(snippet(trial).name() + peer, key -> describe(trial, lines));
        }
    }

    private String describe(int trial, List<String> lines) {
        State before = before(trial);
        List<String> listing = new ArrayList<>();
        for (int word : snippet(trial).code()) {
            listing.add(subject.isa().disassemble(word, before.slot(State.CODE) + 4L * listing.size()));
        }
        String text = String.join("; ", listing);
        List<String> inputs = new ArrayList<>();
        for (int register = 0; register < registers.size(); register++) {
            String name = registers.get(register);
            if (text.matches(".*\\Q" + name + "\\E\\b.*") || !name.matches(".*\\d")) {
                inputs.add("%s=%x".formatted(name, before.get(register)));
            }
        }
        return "%n%s: %s%n  from %s%n  %s"
                .formatted(snippet(trial).name(), text, String.join(" ", inputs), String.join("\n  ", lines));
    }

    private String name(int slot) {
        if (slot >= State.FIRST_REGISTER) {
            return registers.get(slot - State.FIRST_REGISTER);
        }
        return slot == State.SIGNAL ? "signal" : "memory+" + slot * Long.BYTES;
    }

    private Snippet snippet(int trial) {
        return snippets.get(trial / TRIALS_PER_SNIPPET);
    }

    private State before(int trial) {
        return state(image, firstState, trial);
    }

    private State state(ByteBuffer bytes, int first, int trial) {
        long address = BASE + firstState + (long) trial * stride;
        return new State(bytes, first + trial * stride, stride, subject.isa().byteOrder(), address);
    }
}
